// What a search must know about the indexes behind the team's alias. It is found out with read rights alone, and those
// do not cover an index's mapping or the cluster's version.
import { MAX_TF_SCORE } from "../../scoring/bm25";
import type { Connection } from "./connection";
import { ClusterError } from "./errors";
import { term } from "./query/clause";
import { FIRST_VERSION_VARIANTS, NO_VARIANTS, type Variants } from "./query/term-variants";
import { VERSION_FIELDS } from "./schema";
import { docValueFields, findPartialError, search } from "./search-requests";
import { EDGE } from "./terms";
import { createMissingIndexError, isOutdated, requireReadable } from "./versions";

export interface Catalog {
  /** The constant factor in the cluster's BM25 scores. */
  bm25Scale: number;
  /** Some repository has yet to be migrated, or may have. */
  hasOutdated: boolean;
  /** Some repository was pushed with --analyzer ik. */
  hasIk: boolean;
  variants: Variants;
}

/** By field and by type. The indexes are listed only for a field that they do not all have alike. */
interface FieldCapabilities {
  indices?: string[];
  fields?: Record<string, Record<string, { indices?: string[] }>>;
}

interface Explanation {
  value: number;
  description: string;
  details?: Explanation[];
}

/** Throws unless every index behind the alias is Xun's, and in a mapping version that it can read. */
export async function readCatalog(connection: Connection, signal: AbortSignal): Promise<Catalog> {
  const indexes = await fetchFields(connection, signal);
  const versions = Array.from(indexes, ([name, fields]) => {
    const version = findVersion(fields);
    return requireReadable(connection, {
      name,
      meta: version === undefined ? undefined : { version, repo: name },
    });
  });
  const { bm25Scale, isPartial } = await probeScoring(connection, signal);
  // An index without a live shard does not tell its fields.
  const hasOutdated = isPartial || versions.some(isOutdated);
  return {
    bm25Scale,
    hasOutdated,
    hasIk: [...indexes.values()].some((fields) => fields.includes("ik")),
    variants: hasOutdated ? FIRST_VERSION_VARIANTS : NO_VARIANTS,
  };
}

/** The telling fields that each index has, by its name. */
async function fetchFields(connection: Connection, signal: AbortSignal): Promise<Map<string, string[]>> {
  const { early, laterPrefix } = VERSION_FIELDS;
  const querystring = { fields: ["grams", "ik", ...early, `${laterPrefix}*`].join(), include_unmapped: true };
  const { indices = [], fields = {} } = await connection
    .send<FieldCapabilities>({ method: "GET", path: `/${connection.index}/_field_caps`, querystring }, signal)
    .catch((error: unknown) => {
      const isMissing = error instanceof ClusterError && error.type === "index_not_found_exception";
      throw isMissing ? createMissingIndexError(connection) : error;
    });
  const fieldsByIndex = new Map(indices.map((index): [string, string[]] => [index, []]));
  for (const [field, types] of Object.entries(fields)) {
    for (const [type, { indices: holders = indices }] of Object.entries(types))
      if (type !== "unmapped") for (const index of holders) fieldsByIndex.get(index)?.push(field);
  }
  return fieldsByIndex;
}

/** Undefined for an index that is not Xun's. */
function findVersion(fields: string[]): number | undefined {
  const { early, laterPrefix } = VERSION_FIELDS;
  const versions = fields
    .map((field) =>
      field.startsWith(laterPrefix) ? Number(field.slice(laterPrefix.length)) : early.indexOf(field) + 1,
    )
    .filter((version) => version > 0);
  return fields.includes("grams") && versions.length > 0 ? Math.max(...versions) : undefined;
}

/**
 * Has the engine explain one score, for a term that every file has. OpenSearch dropped the textbook factor k1 + 1 in
 * version 3.
 */
async function probeScoring(
  connection: Connection,
  signal: AbortSignal,
): Promise<{ bm25Scale: number; isPartial: boolean }> {
  const { query } = term("words", EDGE);
  const body = { ...docValueFields(), query, size: 1, terminate_after: 1, explain: true };
  const response = await search(connection, { index: connection.index, body }, signal);
  const root = (response.hits.hits.at(0) as { _explanation?: Explanation } | undefined)?._explanation;
  const flatten = (part: Explanation): Explanation[] => [part, ...(part.details ?? []).flatMap(flatten)];
  const parts = root ? flatten(root) : [];
  const findFactor = (name: string): number =>
    parts.find(({ description }) => description.startsWith(`${name},`))?.value ?? NaN;
  const scale = (root?.value ?? NaN) / findFactor("idf") / findFactor("tf");
  return {
    bm25Scale: Math.abs(scale - 1) < 0.01 ? 1 : MAX_TF_SCORE,
    isPartial: findPartialError(connection, response) !== undefined,
  };
}
