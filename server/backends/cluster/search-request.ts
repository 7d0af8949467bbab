import type { FileMetadata } from "../../query/syntax";
import { describeFault, type ClusterError, type EngineFault } from "./cluster-error";
import type { Connection } from "./connection";
import type { Field } from "./schema";

export interface SearchHit {
  _score: number | null;
  sort: unknown[];
  fields: Partial<Record<Field, (string | number)[]>>;
}

export interface SearchAnswer<Aggregations = unknown> {
  timed_out: boolean;
  _shards: { total: number; successful: number; failures?: { reason: EngineFault }[] };
  hits: { total?: { value: number }; hits: SearchHit[] };
  aggregations?: Aggregations;
}

/** Asks for these fields from the engines' columns, so that no hit's text is unpacked. */
export function columns(...fields: Field[]): object {
  return { _source: false, stored_fields: "_none_", docvalue_fields: fields };
}

export function factsOf({ fields }: SearchHit): FileMetadata {
  const [repo, path] = [fields.repo, fields.path].map((values) => String(values?.[0]));
  return { repo, path, size: Number(fields.size?.[0]), modified: Number(fields.modified?.[0]) };
}

/** The answer may be partial: see `shortfallOf`. */
export async function search<Aggregations>(
  connection: Connection,
  request: { index: string; body: object; querystring?: Record<string, string> },
  signal: AbortSignal,
): Promise<SearchAnswer<Aggregations>> {
  const { index, body, querystring } = request;
  const answer = await connection.send<Partial<SearchAnswer<Aggregations>>>(
    { method: "POST", path: `/${index}/_search`, querystring, body },
    signal,
  );
  if (!answer._shards || !answer.hits) throw connection.fault("sent an answer with no hits in it", "lasting");
  return answer as SearchAnswer<Aggregations>;
}

/** Why an answer may lack files, if it may. A shard with no live copy is neither successful nor failed. */
export function shortfallOf(connection: Connection, answer: SearchAnswer): ClusterError | undefined {
  const { total, successful, failures } = answer._shards;
  if (answer.timed_out)
    return connection.fault("ran out of time before it had searched every file", "passing");
  if (successful >= total) return undefined;
  const cause = failures?.length ? ` (${describeFault(failures[0].reason)})` : "";
  return connection.fault(`answered for only ${successful} of ${total} shards${cause}`, "passing");
}

/** As `search`, where a partial answer is of no use. */
export async function searchWhole<Aggregations>(
  connection: Connection,
  request: { index: string; body: object },
  signal: AbortSignal,
): Promise<SearchAnswer<Aggregations>> {
  const answer = await search<Aggregations>(connection, request, signal);
  const shortfall = shortfallOf(connection, answer);
  if (shortfall) throw shortfall;
  return answer;
}
