import { detectLanguage } from "../documents/languages";
import { AGE_BUCKETS } from "../query/ages";
import type { FileMetadata } from "../query/syntax";
import type { FacetCounts } from "./backend";

/** Computes facet counts from file metadata, with no help from an index. */
export function countFacets(files: Iterable<FileMetadata>): FacetCounts {
  const facets: FacetCounts = { language: new Map(), folder: new Map(), age: new Map(), repo: new Map() };
  const count = (counts: Map<string, number>, value: string): unknown =>
    counts.set(value, (counts.get(value) ?? 0) + 1);
  const now = Date.now();
  for (const { path, repo, modified } of files) {
    count(facets.language, detectLanguage(path));
    count(facets.folder, path.slice(0, Math.max(0, path.indexOf("/"))));
    count(facets.age, AGE_BUCKETS.find((age) => now - modified < age.milliseconds)?.value ?? "older");
    count(facets.repo, repo);
  }
  return facets;
}
