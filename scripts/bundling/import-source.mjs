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
  const { outputFiles } = await build({
    entryPoints: [file],
    bundle: true,
    platform: "node",
    define,
    write: false,
  });
  return runBundle(outputFiles[0].text);
}

/** The exports of a bundle in CommonJS. */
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

/**
 * For a failure of esbuild. A fault in the sources comes with errors and warnings, as a result does.
 * Any other is not theirs to mend.
 */
export function asResult(failure) {
  if (!failure.errors) throw failure;
  return failure;
}
