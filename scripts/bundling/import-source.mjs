import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { ROOT } from "../setup/project.mjs";

/** So that the module finds the kernels in dist/. */
const define = { "import.meta.url": JSON.stringify(pathToFileURL(path.join(ROOT, "dist", "module.cjs"))) };

/** The exports of a module that is TypeScript or imports some, which Node 20 cannot load as it is. */
export async function importSource(file) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "xun-source-"));
  try {
    const outfile = path.join(folder, "module.cjs");
    await build({ entryPoints: [file], outfile, bundle: true, platform: "node", define });
    return createRequire(import.meta.url)(outfile);
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}
