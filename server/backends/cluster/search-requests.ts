// The requests that read files from a cluster: a search returns their metadata, and a multi-get their stored texts.
import type { TextSource } from "../../documents/loader";
import type { FilteredFile } from "../../query/filters";
import { findKindByWeight } from "../../scoring/file-weight";
import type { Connection } from "./connection";
import { type ClusterError, describeCause, type ErrorCause } from "./errors";
import type { FileAddress } from "./names";
import { type Field, toDocumentId, toRepoAlias } from "./schema";

type StoredText = Extract<TextSource, { kind: "cluster" }>;

export interface SearchHit {
  _score: number | null;
  sort: unknown[];
  fields: Partial<Record<Field, (string | number)[]>>;
}

export interface SearchResponse<Aggregations = unknown> {
  timed_out: boolean;
  _shards: { total: number; successful: number; failures?: { reason: ErrorCause }[] };
  hits: { total?: { value: number }; hits: SearchHit[] };
  aggregations?: Aggregations;
}

interface MultiGetResponse {
  docs?: { error?: ErrorCause; fields?: StoredFields }[];
}

/** Mapping version 1 has `encoding` in place of `charset`. */
type StoredFields = { text: [string]; layout?: [string] } & ({ charset: [string] } | { encoding: [string] });

const MAX_BATCH_FILES = 500;
const MAX_BATCH_BYTES = 16 << 20;

/** Requests these fields from doc values, so that the engine does not decompress any hit's stored text. */
export function docValueFields(...fields: Field[]): object {
  return { _source: false, stored_fields: "_none_", docvalue_fields: fields };
}

/** What a search must ask for, so that `readMetadata` can read its hits. */
export const METADATA_FIELDS = docValueFields("repo", "path", "size", "modified", "weight");

export function readMetadata({ fields }: SearchHit): FilteredFile {
  const [repo, path] = [fields.repo, fields.path].map((values) => String(values?.[0]));
  const [size, modified, weight] = [fields.size, fields.modified, fields.weight].map((values) =>
    Number(values?.[0]),
  );
  return { repo, path, size, modified, kind: findKindByWeight(weight) };
}

/** The results may be partial: see `findPartialError`. */
export async function search<Aggregations>(
  connection: Connection,
  request: { index: string; body: object; querystring?: Record<string, string> },
  signal: AbortSignal,
): Promise<SearchResponse<Aggregations>> {
  const { index, body, querystring } = request;
  const response = await connection.send<Partial<SearchResponse<Aggregations>>>(
    { method: "POST", path: `/${index}/_search`, querystring, body },
    signal,
  );
  if (!response._shards || !response.hits)
    throw connection.createError("sent an answer with no hits in it", "permanent");
  return response as SearchResponse<Aggregations>;
}

/** The reason why the results are partial, if they are. A shard with no live copy is neither successful nor failed. */
export function findPartialError(connection: Connection, response: SearchResponse): ClusterError | undefined {
  const { total, successful, failures } = response._shards;
  if (response.timed_out)
    return connection.createError("ran out of time before it had searched every file", "transient");
  if (successful >= total) return undefined;
  const cause = failures?.length ? ` (${describeCause(failures[0].reason)})` : "";
  return connection.createError(`answered for only ${successful} of ${total} shards${cause}`, "transient");
}

/** Like `search`, but throws on partial results. */
export async function searchComplete<Aggregations>(
  connection: Connection,
  request: { index: string; body: object },
  signal: AbortSignal,
): Promise<SearchResponse<Aggregations>> {
  const response = await search<Aggregations>(connection, request, signal);
  const partialError = findPartialError(connection, response);
  if (partialError) throw partialError;
  return response;
}

/** In bytes, which gzip records at its end. A document's file may be far larger than its text. */
export function measureText({ packed }: StoredText): number {
  const end = Buffer.from(packed.slice(-8), "base64");
  return end.readUInt32LE(end.length - 4);
}

/** Removes from the head of `queue` as many files as one `fetchTexts` should ask for, and at most `count`. */
export function takeTextBatch<File extends { size: number }>(queue: File[], count = Infinity): File[] {
  let bytes = 0;
  const head = queue.slice(0, Math.min(count, MAX_BATCH_FILES));
  return queue.splice(0, Math.max(1, head.filter(({ size }) => (bytes += size) <= MAX_BATCH_BYTES).length));
}

/** Returns for each file its stored text, undefined if the file is gone, or the error that kept it from being fetched. */
export async function fetchTexts(
  connection: Connection,
  files: FileAddress[],
  signal: AbortSignal,
): Promise<(StoredText | ClusterError | undefined)[]> {
  const docs = files.map(({ repo, path }) => ({
    _index: toRepoAlias(connection.index, repo),
    _id: toDocumentId(path),
  }));
  const querystring = { stored_fields: "text,layout,charset,encoding", realtime: false };
  const response = await connection.send<MultiGetResponse>(
    { method: "POST", path: "/_mget", querystring, body: { docs } },
    signal,
  );
  if (response.docs?.length !== files.length)
    throw connection.createError("did not answer for every file", "transient");
  return response.docs.map(({ error, fields }, index) => {
    if (error)
      return connection.createError(`could not give a file's text (${describeCause(error)})`, "transient");
    if (!fields) return undefined;
    const { path } = files[index];
    const [encoding] = "charset" in fields ? fields.charset : fields.encoding;
    return { kind: "cluster", path, packed: fields.text[0], layout: fields.layout?.[0], encoding };
  });
}
