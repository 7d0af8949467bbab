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
import { uriKey, uriOf } from "../../platform/paths";
import type { Need } from "../../query/need";
import type { Checkout } from "./checkouts";

export async function selectUnderTeamNames(
  local: Backend,
  checkouts: Checkout[],
  selection: Selection,
  signal: AbortSignal,
): Promise<Candidates> {
  if (checkouts.every(({ repo, folder }) => repo === folder.name)) return local.select(selection, signal);
  const { need, byName } = selection;
  const found = await local.select(
    { ...selection, need: inAnyRepo(need), byName: byName && inAnyRepo(byName) },
    signal,
  );

  const innermostFirst = checkouts
    .map(({ repo, root }) => ({ repo, prefix: join(uriKey(uriOf(root, "")), sep) }))
    .sort((left, right) => right.prefix.length - left.prefix.length);
  const renamed = (file: Candidate): Candidate => {
    const key = uriKey(file.uri);
    const repo = innermostFirst.find(({ prefix }) => key.startsWith(prefix))?.repo ?? file.repo;
    return overrideCandidate(file, { repo });
  };
  return {
    count: found.count,
    certain: found.certain && !namesRepo(need),
    complete: found.complete,
    notices: found.notices,
    next: async (count) => (await found.next(count)).map(renamed),
    async tally() {
      const tally = await found.tally();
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

function namesRepo(need: Need): boolean {
  if (need.kind === "filter") return need.filter.field === "repo";
  return need.kind === "not" ? namesRepo(need.child) : "children" in need && need.children.some(namesRepo);
}

/** Leaves `repo:` to the search layer, which tests it on each candidate. */
function inAnyRepo(need: Need): Need {
  if (!namesRepo(need)) return need;
  return "children" in need
    ? { kind: need.kind, children: need.children.map(inAnyRepo) }
    : { kind: "everything" };
}
