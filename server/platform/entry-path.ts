import fs from "node:fs";
import { fileURLToPath } from "node:url";

/** Bundles lie side by side in dist/. Tests import this source file instead. */
const DIST = import.meta.url.endsWith(".ts") ? "../../dist/" : "./";

/** The bundle built from `NAME.entry.ts`, which starts a thread or process. */
export function entryPath(name: string): string {
  return distPath(`${name}.mjs`);
}

/** A hash of the bundles. */
export function readBuildId(): string {
  return fs.readFileSync(distPath("build-id.txt"), "latin1");
}

export function distPath(file: string): string {
  return fileURLToPath(new URL(DIST + file, import.meta.url));
}
