import { AGE_BUCKETS } from "../../query/ages";
import type { FacetCounts } from "../backend";
import { describeFault, isPassingStatus, type EngineFault } from "./cluster-error";
import type { Connection } from "./connection";
import { term, type Clause } from "./query/clause";
import { search, searchWhole, type SearchAnswer } from "./search-request";

type Buckets = { buckets: { key: string; doc_count: number }[] };

const MOST_FACET_VALUES = 1000;
const FOLDERS_PER_REQUEST = 5000;

/** Counts the files of each clause, on the shards that answer. The result tells the count of any of those clauses. */
export async function countFiles(
  connection: Connection,
  clauses: Clause[],
  signal: AbortSignal,
): Promise<(clause: Clause) => number> {
  const requestOf = ({ query }: Clause): string =>
    `{}\n${JSON.stringify({ query, size: 0, track_total_hits: true })}\n`;
  const requests = [...new Set(clauses.map(requestOf))];
  const { responses } = await connection.send<{
    responses?: (SearchAnswer | { status: number; error: EngineFault })[];
  }>({ method: "POST", path: `/${connection.index}/_msearch`, bulkBody: requests.join("") }, signal);
  if (responses?.length !== requests.length) throw connection.fault("did not answer every count", "passing");
  const counts = new Map(
    responses.map((answer, position) => {
      if (!("error" in answer)) return [requests[position], answer.hits.total?.value];
      const kind = isPassingStatus(answer.status) ? "passing" : "lasting";
      throw connection.fault(`could not search (${describeFault(answer.error)})`, kind, answer.error.type);
    }),
  );
  return (clause) => counts.get(requestOf(clause)) ?? 0;
}

export async function tallyFiles(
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
  const byValue = (field: string): object => ({ terms: { field, size: MOST_FACET_VALUES } });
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
  const countsOf = (name: keyof FacetCounts): Map<string, number> => {
    const buckets = aggregations?.[name].buckets ?? [];
    return new Map(
      buckets.filter((bucket) => bucket.doc_count > 0).map((bucket) => [bucket.key, bucket.doc_count]),
    );
  };
  return {
    language: countsOf("language"),
    folder: countsOf("folder"),
    age: countsOf("age"),
    repo: countsOf("repo"),
  };
}

/** Every folder of a repository that has a file in or below it. */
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
    const answer = await searchWhole<Page>(connection, { index: connection.index, body }, signal);
    const buckets = answer.aggregations?.page.buckets ?? [];
    folders.push(...buckets.map(({ key }) => key.folder));
    if (buckets.length < FOLDERS_PER_REQUEST) return folders;
  }
}
