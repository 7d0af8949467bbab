import { fileURLToPath } from "node:url";

/** The bundle built from `NAME.entry.ts`. This file and its bundle both lie one folder below the package's root. */
export function entryPath(name: string): string {
  return fileURLToPath(new URL(`../dist/${name}.mjs`, import.meta.url));
}
