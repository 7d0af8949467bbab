import path from "node:path";
import { askProcess, installOnce, PAGE } from "./process.mjs";

const PACKAGE = "@ff-labs/fff-node";
export const FFF_VERSION = "0.11.0";

export function installFff(cache) {
  const folder = installOnce(cache, `fff-${FFF_VERSION}`, (run) =>
    run("npm", "install", "--prefix", ".", "--ignore-scripts", `${PACKAGE}@${FFF_VERSION}`),
  );
  return path.join(folder, "node_modules", PACKAGE);
}

/** Scans the corpus in a new process, and asks it each text once. Returns { buildMs, files, rows, residentBytes }. */
export function askFff(library, { root }, texts) {
  const script = path.join(import.meta.dirname, "fff-search.mjs");
  return askProcess(process.execPath, [script], { library, root, page: PAGE, texts });
}
