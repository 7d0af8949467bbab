// Everything under setup/ runs before the dependencies are there, so it imports only Node's own modules.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

export const ROOT = path.resolve(import.meta.dirname, "../..");

export const MANIFEST = JSON.parse(fs.readFileSync(path.join(ROOT, "package.json"), "utf8"));

/** Tools that are too large to be dependencies. Every checkout shares them. */
export const TOOL_CACHE = path.join(
  process.env.XDG_CACHE_HOME || path.join(os.homedir(), ".cache"),
  "xun-search-dev",
);
