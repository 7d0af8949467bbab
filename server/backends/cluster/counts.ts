// Requests that return counts and aggregations rather than hits.
import { AGE_BUCKETS, type FacetCounts } from "../../query/facets";
import type { Connection } from "./connection";
import { describeCause, isTransient, type ErrorCause } from "./errors";
import { term, type Clause } from "./query/clause";
import { search, searchComplete, type SearchResponse } from "./search-requests";

type Buckets = { buckets: { key: string; doc_count: number }[] };

const MAX_FACET_VALUES = 1000;
const FOLDERS_PER_REQUEST = 5000;

/** Counts the files that match each clause, on the shards that answer. Returns a lookup of a clause's count. */
export async function countFiles(
  connection: Connection,
  clauses: Clause[],
  signal: AbortSignal,
): Promise<(clause: Clause) => number> {
  const toRequest = ({ query }: Clause): string =>
    `{}\n${JSON.stringify({ query, size: 0, track_total_hits: true })}\n`;
  const requests = [...new Set(clauses.map(toRequest))];
  const { responses } = await connection.send<{
    responses?: (SearchResponse | { status: number; error: ErrorCause })[];
  }>({ method: "POST", path: `/${connection.index}/_msearch`, bulkBody: requests.join("") }, signal);
  if (responses?.length !== requests.length)
    throw connection.createError("did not answer every count", "transient");
  const counts = new Map(
    responses.map((response, position) => {
      if (!("error" in response)) return [requests[position], response.hits.total?.value];
      const kind = isTransient(response.status, response.error) ? "transient" : "permanent";
      throw connection.createError(
        `could not search (${describeCause(response.error)})`,
        kind,
        response.error.type,
      );
    }),
  );
  return (clause) => counts.get(toRequest(clause)) ?? 0;
}

export async function fetchFacetCounts(
  connection: Connection,
  files: Clause,
  signal: AbortSignal,
): Promise<FacetCounts> {
  const now = Date.now();
  const since = (milliseconds: number | undefined): number | undefined =>
    milliseconds !== undefined && Number.isFinite(milliseconds) ? now - milliseconds + 1 : undefined;
  const ranges = AGE_BUCKETS.map(({ value, milliseconds }, row) => ({
    key: value,
    from: since(milliseconds),
    to: row > 0 ? since(AGE_BUCKETS[row - 1].milliseconds) : undefined,
  }));
  const byValue = (field: string): object => ({ terms: { field, size: MAX_FACET_VALUES } });
  const aggs = {
    language: byValue("language"),
    folder: byValue("folder"),
    repo: byValue("repo"),
    age: { range: { field: "modified", ranges } },
  };
  const body = { query: files.query, size: 0, aggs };
  const { aggregations } = await search<Record<keyof FacetCounts, Buckets>>(
    connection,
    { index: connection.index, body },
    signal,
  );
  const readCounts = (name: keyof FacetCounts): Map<string, number> => {
    const buckets = aggregations?.[name].buckets ?? [];
    return new Map(
      buckets.filter((bucket) => bucket.doc_count > 0).map((bucket) => [bucket.key, bucket.doc_count]),
    );
  };
  return {
    language: readCounts("language"),
    folder: readCounts("folder"),
    age: readCounts("age"),
    repo: readCounts("repo"),
  };
}

/** Lists every folder of a repository that has a file in or below it, in sorted order. */
export async function listFolders(
  connection: Connection,
  repoKey: string,
  signal: AbortSignal,
): Promise<string[]> {
  type Page = { page: { buckets: { key: { folder: string } }[] } };
  const folders: string[] = [];
  while (true) {
    const after = folders.length > 0 ? { folder: folders.at(-1) } : undefined;
    const sources = [{ folder: { terms: { field: "folders" } } }];
    const aggs = { page: { composite: { size: FOLDERS_PER_REQUEST, sources, after } } };
    const body = { query: term("repoKey", repoKey).query, size: 0, aggs };
    const response = await searchComplete<Page>(connection, { index: connection.index, body }, signal);
    const buckets = response.aggregations?.page.buckets ?? [];
    folders.push(...buckets.map(({ key }) => key.folder));
    if (buckets.length < FOLDERS_PER_REQUEST) return folders;
  }
}
