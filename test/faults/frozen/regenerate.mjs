// node test/faults/frozen/regenerate.mjs: writes ./index anew. Run it after raising FORMAT_VERSION.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { build } from "esbuild";
import { createFolder } from "../../support/scratch.mjs";

const scratch = createFolder();
try {
  // The input is built by TypeScript modules, which Node cannot import as they are.
  const outfile = scratch.at("input.cjs");
  await build({
    entryPoints: [path.join(import.meta.dirname, "input.mjs")],
    outfile,
    bundle: true,
    platform: "node",
  });
  for (const [name, bytes] of Object.entries(createRequire(import.meta.url)(outfile).buildIndex()))
    fs.writeFileSync(path.join(import.meta.dirname, "index", name), bytes);
} finally {
  scratch.dispose();
}
