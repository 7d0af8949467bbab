// Reads what each index says of itself in its mapping. Only those who push may do that.
import type { Connection } from "../connection";
import { ClusterError } from "../errors";
import type { IndexMeta } from "../schema";
import { createMissingIndexError, type IndexEntry, requireReadable } from "../versions";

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

/** Throws unless every index behind the team's alias is readable. */
export async function resolveTeamIndexes(connection: Connection, signal: AbortSignal): Promise<IndexMeta[]> {
  const indexes = await resolveIndexes(connection, connection.index, signal);
  if (indexes.length === 0) throw createMissingIndexError(connection);
  return indexes.map((index) => requireReadable(connection, index));
}
