import { MAX_TF_SCORE } from "../../scoring/bm25";
import { ClusterError } from "./cluster-error";
import type { Connection } from "./connection";
import { MAPPING_VERSION, type IndexMark } from "./schema";

export interface IndexEntry {
  name: string;
  /** Undefined for an index that is not Xun's. */
  mark?: IndexMark;
}

type Mappings = Record<string, { mappings?: { _meta?: { xun?: IndexMark } } } | null>;

/** The indexes that a name or alias stands for; none if it does not exist. */
export async function indexesAt(
  connection: Connection,
  name: string,
  signal: AbortSignal,
): Promise<IndexEntry[]> {
  try {
    const answer = await connection.send<Mappings>({ method: "GET", path: `/${name}/_mapping` }, signal);
    return Object.entries(answer).map(([name, index]) => ({ name, mark: index?.mappings?._meta?.xun }));
  } catch (error) {
    if (error instanceof ClusterError && error.type === "index_not_found_exception") return [];
    throw error;
  }
}

export function requireOwn(connection: Connection, { name, mark }: IndexEntry): IndexMark {
  if (mark) return mark;
  const remedy = "Choose another name with --cluster-index or xun.cluster.index";
  throw connection.fault(`has an index ${JSON.stringify(name)} that is not Xun's. ${remedy}`, "lasting");
}

/** Refuses an index whose terms would be misread. */
export function requireReadable(connection: Connection, index: IndexEntry): IndexMark {
  const mark = requireOwn(connection, index);
  if (mark.version === MAPPING_VERSION) return mark;
  const remedy = mark.version > MAPPING_VERSION ? "Update Xun" : "Push it again with --rebuild";
  throw connection.fault(
    `holds ${JSON.stringify(mark.repo)} in mapping version ${mark.version}, and this Xun uses version ${MAPPING_VERSION}. ${remedy}`,
    "lasting",
  );
}

/** What a search must know of a cluster before it starts. */
export interface Catalog {
  /** What the engine multiplies BM25 by. */
  bm25Scale: number;
}

/** Throws unless all of the team's indexes can be read. */
export async function readCatalog(connection: Connection, signal: AbortSignal): Promise<Catalog> {
  const indexes = await indexesAt(connection, connection.index, signal);
  if (indexes.length === 0) {
    throw connection.fault(`has no index "${connection.index}". Fill it with xun push`, "lasting");
  }
  for (const index of indexes) requireReadable(connection, index);
  return { bm25Scale: await bm25ScaleOf(connection, signal) };
}

/** OpenSearch dropped the textbook factor k1 + 1 in version 3. */
async function bm25ScaleOf(connection: Connection, signal: AbortSignal): Promise<number> {
  try {
    type About = { version?: { distribution?: string; number: string } };
    const { version } = await connection.send<About>({ method: "GET", path: "/" }, signal);
    return version?.distribution === "opensearch" && parseInt(version.number) >= 3 ? 1 : MAX_TF_SCORE;
  } catch (error) {
    // A user who may only read the index may not ask for the version.
    if (error instanceof ClusterError && error.kind === "lasting") return MAX_TF_SCORE;
    throw error;
  }
}
