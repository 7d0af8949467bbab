import type { SortOrder } from "../../shared/search";
import type { FileMetadata } from "../query/syntax";

type Scored = FileMetadata & { score: number };

export function compareStrings(left: string, right: string): number {
  return left < right ? -1 : left > right ? 1 : 0;
}

/** The order of hits: negative when `left` comes first. Ties go by path. */
export function createComparator(sort: SortOrder): (left: Scored, right: Scored) => number {
  const byPath = (left: Scored, right: Scored): number =>
    compareStrings(left.path, right.path) || compareStrings(left.repo, right.repo);
  if (sort === "path") return byPath;
  if (sort === "-path") return (left, right) => byPath(right, left);
  const key = sort === "relevance" ? "score" : sort.endsWith("size") ? "size" : "modified";
  const sign = sort === "size" || sort === "modified" ? 1 : -1;
  return (left, right) => sign * (left[key] - right[key]) || byPath(left, right);
}
