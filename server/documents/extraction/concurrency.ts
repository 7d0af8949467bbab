import os from "node:os";

/** Bounds memory: each process may grow to its cap. */
const MAX_EXTRACTORS = 3;

/** How many files are extracted at once. Half of the cores are left to searches and the editor. */
export function countExtractors(): number {
  return Math.min(MAX_EXTRACTORS, Math.ceil(os.availableParallelism() / 2));
}
