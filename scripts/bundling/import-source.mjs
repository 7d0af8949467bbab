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
  return runBundle(await bundleSource({ entryPoints: [file] }));
}

/** The code of such a module with all that it imports. esbuild's `options` name it. */
export async function bundleSource(options) {
  const { outputFiles } = await build({ bundle: true, platform: "node", define, write: false, ...options });
  return outputFiles[0].text;
}

/** The exports of what `bundleSource` has made. */
export function runBundle(code) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "xun-source-"));
  try {
    const file = path.join(folder, "module.cjs");
    fs.writeFileSync(file, code);
    return createRequire(import.meta.url)(file);
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}
