// Finds the indexes behind a name, and checks that they are Xun's and have a mapping version that it can read.
import { MAX_TF_SCORE } from "../../scoring/bm25";
import type { Connection } from "./connection";
import { ClusterError } from "./errors";
import { FIRST_VERSION_VARIANTS, NO_VARIANTS, type Variants } from "./query/term-variants";
import { FIRST_MAPPING_VERSION, MAPPING_VERSION, type IndexMeta } from "./schema";

export interface IndexEntry {
  name: string;
  /** Undefined for an index that is not Xun's. */
  meta?: IndexMeta;
}

type Mappings = Record<string, { mappings?: { _meta?: { xun?: IndexMeta } } } | null>;

/** The indexes that a name or alias resolves to; empty if it does not exist. */
export async function resolveIndexes(
  connection: Connection,
  name: string,
  signal: AbortSignal,
): Promise<IndexEntry[]> {
  try {
    const response = await connection.send<Mappings>({ method: "GET", path: `/${name}/_mapping` }, signal);
    return Object.entries(response).map(([name, index]) => ({ name, meta: index?.mappings?._meta?.xun }));
  } catch (error) {
    if (error instanceof ClusterError && error.type === "index_not_found_exception") return [];
    throw error;
  }
}

/** Whether an index is of an earlier version that can be searched and migrated. */
export function isOutdated({ version }: IndexMeta): boolean {
  return version >= FIRST_MAPPING_VERSION && version < MAPPING_VERSION;
}

export function requireXunIndex(connection: Connection, { name, meta }: IndexEntry): IndexMeta {
  if (meta) return meta;
  const remedy = "Choose another name with --cluster-index or xun.cluster.index";
  throw connection.createError(
    `has an index ${JSON.stringify(name)} that is not Xun's. ${remedy}`,
    "permanent",
  );
}

/** Throws for an index of an unknown mapping version, whose terms would be misread. */
export function requireReadable(connection: Connection, index: IndexEntry): IndexMeta {
  const meta = requireXunIndex(connection, index);
  if (meta.version === MAPPING_VERSION || isOutdated(meta)) return meta;
  const remedy = meta.version > MAPPING_VERSION ? "Update Xun" : "Push it again with --rebuild";
  throw connection.createError(
    `holds ${JSON.stringify(meta.repo)} in mapping version ${meta.version}, and this Xun uses version ${MAPPING_VERSION}. ${remedy}`,
    "permanent",
  );
}

/** What a search needs to know about the cluster before it starts. */
export interface Catalog {
  /** The constant factor in the cluster's BM25 scores. */
  bm25Scale: number;
  /** Some repository has yet to be migrated. */
  hasOutdated: boolean;
  variants: Variants;
}

/** Throws unless every index behind the team's alias is readable. */
export async function resolveTeamIndexes(connection: Connection, signal: AbortSignal): Promise<IndexMeta[]> {
  const indexes = await resolveIndexes(connection, connection.index, signal);
  if (indexes.length === 0) {
    throw connection.createError(`has no index "${connection.index}". Fill it with xun push`, "permanent");
  }
  return indexes.map((index) => requireReadable(connection, index));
}

export async function readCatalog(connection: Connection, signal: AbortSignal): Promise<Catalog> {
  const hasOutdated = (await resolveTeamIndexes(connection, signal)).some(isOutdated);
  return {
    bm25Scale: await fetchBm25Scale(connection, signal),
    hasOutdated,
    variants: hasOutdated ? FIRST_VERSION_VARIANTS : NO_VARIANTS,
  };
}

/** OpenSearch dropped the textbook factor k1 + 1 in version 3. */
async function fetchBm25Scale(connection: Connection, signal: AbortSignal): Promise<number> {
  try {
    type ClusterInfo = { version?: { distribution?: string; number: string } };
    const { version } = await connection.send<ClusterInfo>({ method: "GET", path: "/" }, signal);
    return version?.distribution === "opensearch" && parseInt(version.number) >= 3 ? 1 : MAX_TF_SCORE;
  } catch (error) {
    // A user with only read access to the index is not allowed to ask for the version.
    if (error instanceof ClusterError && error.kind === "permanent") return MAX_TF_SCORE;
    throw error;
  }
}
