// Which indexes are Xun's, and in a mapping version that it can read. Both a search and a push check this first.
import type { Connection } from "./connection";
import type { ClusterError } from "./errors";
import { FIRST_MAPPING_VERSION, MAPPING_VERSION, type IndexMeta } from "./schema";

export interface IndexEntry {
  name: string;
  /** Undefined for an index that is not Xun's. */
  meta?: IndexMeta;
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

export function createMissingIndexError(connection: Connection): ClusterError {
  return connection.createError(`has no index "${connection.index}". Fill it with xun push`, "permanent");
}
