import type { SortOrder } from "../../shared/search";
import type { FileMetadata } from "./filters";

type ScoredFile = FileMetadata & { score: number };

export function compareStrings(left: string, right: string): number {
  return left < right ? -1 : left > right ? 1 : 0;
}

/** Compares hits: negative when `left` comes first. Ties are broken by path, then by repository. */
export function createComparator(sort: SortOrder): (left: ScoredFile, right: ScoredFile) => number {
  const byPath = (left: ScoredFile, right: ScoredFile): number =>
    compareStrings(left.path, right.path) || compareStrings(left.repo, right.repo);
  if (sort === "path") return byPath;
  if (sort === "-path") return (left, right) => byPath(right, left);
  const key = sort === "relevance" ? "score" : sort.endsWith("size") ? "size" : "modified";
  const sign = sort === "size" || sort === "modified" ? 1 : -1;
  return (left, right) => sign * (left[key] - right[key]) || byPath(left, right);
}
