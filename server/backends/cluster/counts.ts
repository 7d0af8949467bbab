import { AGES } from "../../query/ages";
import type { Tally } from "../backend";
import { describeFault, isPassingStatus, type EngineFault } from "./cluster-error";
import type { Connection } from "./connection";
import { term, type Clause } from "./query/clause";
import { search, searchWhole, type SearchAnswer } from "./search-request";

type Buckets = { buckets: { key: string; doc_count: number }[] };

const MOST_FACET_VALUES = 1000;
const FOLDERS_PER_REQUEST = 5000;

/** How many files each clause selects, on the shards that answer. */
export async function countFiles(
  connection: Connection,
  clauses: Clause[],
  signal: AbortSignal,
): Promise<number[]> {
  const bulkBody = clauses
    .map(({ query }) => `{}\n${JSON.stringify({ query, size: 0, track_total_hits: true })}\n`)
    .join("");
  const { responses } = await connection.send<{
    responses?: (SearchAnswer | { status: number; error: EngineFault })[];
  }>({ method: "POST", path: `/${connection.index}/_msearch`, bulkBody }, signal);
  if (responses?.length !== clauses.length) throw connection.fault("did not answer every count", "passing");
  return responses.map((answer) => {
    if (!("error" in answer)) return answer.hits.total?.value ?? 0;
    const kind = isPassingStatus(answer.status) ? "passing" : "lasting";
    throw connection.fault(`could not search (${describeFault(answer.error)})`, kind, answer.error.type);
  });
}

export async function tallyFiles(connection: Connection, files: Clause, signal: AbortSignal): Promise<Tally> {
  const now = Date.now();
  const since = (milliseconds: number | undefined): number | undefined =>
    milliseconds !== undefined && Number.isFinite(milliseconds) ? now - milliseconds + 1 : undefined;
  const ranges = AGES.map(({ value, milliseconds }, row) => ({
    key: value,
    from: since(milliseconds),
    to: row > 0 ? since(AGES[row - 1].milliseconds) : undefined,
  }));
  const byValue = (field: string): object => ({ terms: { field, size: MOST_FACET_VALUES } });
  const aggs = {
    language: byValue("language"),
    folder: byValue("folder"),
    repo: byValue("repo"),
    age: { range: { field: "modified", ranges } },
  };
  const body = { query: files.query, size: 0, aggs };
  const { aggregations } = await search<Record<keyof Tally, Buckets>>(
    connection,
    { index: connection.index, body },
    signal,
  );
  const countsOf = (name: keyof Tally): Map<string, number> => {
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
