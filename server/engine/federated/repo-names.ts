// The embedded index calls a repository by its workspace folder's name. Where the `repos` setting says otherwise,
// filters, facets and hits must use the team's name.
import { join, sep } from "node:path";
import {
  type Backend,
  type Candidate,
  type Candidates,
  overrideCandidate,
  type Selection,
} from "../../backends/backend";
import { uriKey, pathToUri } from "../../platform/paths";
import type { IndexQuery } from "../../query/index-query";
import type { Checkout } from "./checkouts";

export async function selectUnderTeamNames(
  local: Backend,
  checkouts: Checkout[],
  selection: Selection,
  signal: AbortSignal,
): Promise<Candidates> {
  if (checkouts.every(({ repo, folder }) => repo === folder.name)) return local.select(selection, signal);
  const { indexQuery, byName } = selection;
  const found = await local.select(
    { ...selection, indexQuery: inAnyRepo(indexQuery), byName: byName && inAnyRepo(byName) },
    signal,
  );

  const innermostFirst = checkouts
    .map(({ repo, root }) => ({ repo, prefix: join(uriKey(pathToUri(root, "")), sep) }))
    .sort((left, right) => right.prefix.length - left.prefix.length);
  const renamed = (file: Candidate): Candidate => {
    const key = uriKey(file.uri);
    const repo = innermostFirst.find(({ prefix }) => key.startsWith(prefix))?.repo ?? file.repo;
    return overrideCandidate(file, { repo });
  };
  return {
    count: found.count,
    certain: found.certain && !namesRepo(indexQuery),
    complete: found.complete,
    notices: found.notices,
    next: async (count) => (await found.next(count)).map(renamed),
    async countFacets() {
      const tally = await found.countFacets();
      const repo = new Map<string, number>();
      for (const [name, count] of tally.repo) {
        const teamName = checkouts.findLast(({ folder }) => folder.name === name)?.repo ?? name;
        repo.set(teamName, (repo.get(teamName) ?? 0) + count);
      }
      return { ...tally, repo };
    },
    close: () => found.close(),
  };
}

function namesRepo(indexQuery: IndexQuery): boolean {
  if (indexQuery.kind === "filter") return indexQuery.filter.field === "repo";
  return indexQuery.kind === "not"
    ? namesRepo(indexQuery.child)
    : "children" in indexQuery && indexQuery.children.some(namesRepo);
}

/** Leaves `repo:` to the search layer, which tests it on each candidate. */
function inAnyRepo(indexQuery: IndexQuery): IndexQuery {
  if (!namesRepo(indexQuery)) return indexQuery;
  return "children" in indexQuery
    ? { kind: indexQuery.kind, children: indexQuery.children.map(inAnyRepo) }
    : { kind: "everything" };
}
