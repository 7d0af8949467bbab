import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";

export const SOURCE_FOLDER = path.resolve(import.meta.dirname, "../../../server/documents/encoding");

/** Imports one of the decoder's TypeScript modules. */
export async function load(name) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "xun-encodings-"));
  try {
    const outfile = path.join(folder, "module.cjs");
    await build({ entryPoints: [path.join(SOURCE_FOLDER, name)], outfile, bundle: true, platform: "node" });
    return (await import(pathToFileURL(outfile))).default;
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}
