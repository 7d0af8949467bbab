// node test/faults/frozen/regenerate.mjs: writes ./format-N for a FORMAT_VERSION that has just been raised.
// It never overwrites a fixture: users have indexes in each released format.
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
  const { buildIndex, FORMAT_VERSION } = createRequire(import.meta.url)(outfile);
  const folder = path.join(import.meta.dirname, `format-${FORMAT_VERSION}`);
  if (fs.existsSync(folder))
    throw new Error(`${folder} exists. Raise FORMAT_VERSION, or delete it if it was never released.`);
  fs.mkdirSync(folder);
  for (const [name, bytes] of Object.entries(buildIndex())) fs.writeFileSync(path.join(folder, name), bytes);
} finally {
  scratch.dispose();
}
