// The embedded index names a repository after its workspace folder. If the `repos` setting gives it another name,
// filters, facets and hits must use that name, as the cluster does.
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

export async function selectWithRepoNames(
  local: Backend,
  checkouts: Checkout[],
  selection: Selection,
  signal: AbortSignal,
): Promise<Candidates> {
  if (checkouts.every(({ repo, folder }) => repo === folder.name)) return local.select(selection, signal);
  const { indexQuery, byName } = selection;
  const found = await local.select(
    { ...selection, indexQuery: dropRepoFilters(indexQuery), byName: byName && dropRepoFilters(byName) },
    signal,
  );

  const innermostFirst = checkouts
    .map(({ repo, root }) => ({ repo, prefix: join(uriKey(pathToUri(root, "")), sep) }))
    .sort((left, right) => right.prefix.length - left.prefix.length);
  const rename = (file: Candidate): Candidate => {
    const key = uriKey(file.uri);
    const repo = innermostFirst.find(({ prefix }) => key.startsWith(prefix))?.repo ?? file.repo;
    return overrideCandidate(file, { repo });
  };
  return {
    count: found.count,
    certain: found.certain && !hasRepoFilter(indexQuery),
    complete: found.complete,
    notices: found.notices,
    next: async (count) => (await found.next(count)).map(rename),
    async countFacets() {
      const facets = await found.countFacets();
      const repo = new Map<string, number>();
      for (const [name, count] of facets.repo) {
        const clusterName = checkouts.findLast(({ folder }) => folder.name === name)?.repo ?? name;
        repo.set(clusterName, (repo.get(clusterName) ?? 0) + count);
      }
      return { ...facets, repo };
    },
    close: () => found.close(),
  };
}

function hasRepoFilter(indexQuery: IndexQuery): boolean {
  if (indexQuery.kind === "filter") return indexQuery.filter.field === "repo";
  return indexQuery.kind === "not"
    ? hasRepoFilter(indexQuery.child)
    : "children" in indexQuery && indexQuery.children.some(hasRepoFilter);
}

/** Leaves `repo:` to the search layer, which tests it on each candidate. */
function dropRepoFilters(indexQuery: IndexQuery): IndexQuery {
  if (!hasRepoFilter(indexQuery)) return indexQuery;
  return "children" in indexQuery
    ? { kind: indexQuery.kind, children: indexQuery.children.map(dropRepoFilters) }
    : { kind: "everything" };
}
