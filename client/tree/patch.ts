// Brings drawn rows up to date in place. VS Code can redraw a row alone only if it is the very object that it was
// given, and it can remove a file's row only by fetching every row again.

import path from "node:path";
import { flatten, type Row } from "./rows";

/**
 * Updates the files of `drawn` to look as in `wanted`, and returns those that have changed. Undefined, with nothing
 * changed, if files have come or moved. With `leavesStubs`, a file that has gone is emptied into a "removed" row.
 */
export function patchFiles(
  drawn: Row[],
  wanted: Row[],
  { leavesStubs }: { leavesStubs: boolean },
): Row[] | undefined {
  const after = listOutline(wanted);
  let next = 0;
  const pairs = listOutline(drawn).map((row): [Row, Row | undefined] =>
    row.kind !== "removed" && row.id === after.at(next)?.id ? [row, after[next++]] : [row, undefined],
  );
  const canGo = ({ kind }: Row): boolean => leavesStubs && (kind === "file" || kind === "removed");
  if (next < after.length || pairs.some(([row, update]) => !update && !canGo(row))) return undefined;
  return pairs.flatMap(([row, update]) => {
    if (row.kind !== "file" || (update && looksSame(row, update))) return [];
    const stub = { kind: "removed", name: path.posix.basename(row.hit.path), children: [] };
    Object.assign(row, update ?? stub, { parent: row.parent });
    for (const child of row.children) child.parent = row;
    return [row];
  });
}

/** The files, and the groups around them. */
function listOutline(rows: Row[]): Row[] {
  return rows.flatMap((row) => (row.kind === "file" ? [row] : [row, ...listOutline(row.children)]));
}

function looksSame(row: Row, update: Row): boolean {
  if (row.kind !== "file" || update.kind !== "file") return false;
  const listIds = ({ children }: Row): string =>
    flatten(children)
      .map(({ id }) => id)
      .join();
  const isSameHit =
    row.hit === update.hit ||
    JSON.stringify({ ...row.hit, score: 0 }) === JSON.stringify({ ...update.hit, score: 0 });
  return isSameHit && listIds(row) === listIds(update);
}
