// What a search must allow for while some repositories are still in an earlier mapping version.
import type { IndexQuery } from "../../query/index-query";
import type { Connection } from "./connection";
import { countFiles } from "./counts";
import { allOf, exists, MATCH_ALL, not, term, type Clause } from "./query/clause";

const BLIND_SPOT =
  "An older Xun pushed part of the cluster. Documents, and text that is escaped or cut by a wrap, are found there only after the next xun push.";

interface Allowances {
  /** The cluster may propose a file that does not match, though the clause is exact. */
  isDoubtful: boolean;
  blindSpot?: string;
}

/** `files` are those that the query proposes, and `scope` all that it could. */
export async function findAllowances(
  connection: Connection,
  { indexQuery, files, scope }: { indexQuery: IndexQuery; files: Clause; scope: Clause },
  signal: AbortSignal,
): Promise<Allowances> {
  // The files are asked, since the catalog may be older than a migration.
  const outdated = not(exists("charset"));
  const searched = allOf([outdated, scope]);
  // Such an index has the terms of a notebook's images, and cannot exclude a file for a text that is escaped.
  const misread = excludesText(indexQuery) ? MATCH_ALL : term("extensions", "ipynb");
  const doubtful = files.exact ? [allOf([outdated, misread, files])] : [];
  const getCount = await countFiles(connection, [searched, ...doubtful], signal);
  return {
    isDoubtful: doubtful.some((clause) => getCount(clause) > 0),
    blindSpot: getCount(searched) > 0 ? BLIND_SPOT : undefined,
  };
}

function excludesText(indexQuery: IndexQuery): boolean {
  if (indexQuery.kind === "not") return indexQuery.child.kind !== "filter";
  return "children" in indexQuery && indexQuery.children.some(excludesText);
}
