import type { Backend, Candidates, Selection, WordCount, WordPattern } from "../../backends/backend";
import type { ClusterBackend } from "../../backends/cluster/cluster-backend";
import type { Connection } from "../../backends/cluster/connection";
import { reweighted, sumOf, type Statistics } from "../../backends/cluster/statistics";
import type { Need } from "../../query/need";
import { fold } from "../../text/fold";
import { notCheckedOut, type Checkout } from "./checkouts";
import { selectUnderTeamNames } from "./repo-names";
import { TeamCandidates, type Attempt } from "./team-candidates";

interface Team {
  local: Backend;
  cluster: ClusterBackend;
  connection: Connection;
  checkouts: Checkout[];
  /** A repository's folders on the cluster. */
  foldersOf: (repoKey: string, signal: AbortSignal) => Promise<string[]>;
  attempt: Attempt;
}

/** The workspace and the cluster as one index. */
export class TeamBackend implements Backend {
  constructor(private readonly team: Team) {}

  async select(selection: Selection, signal: AbortSignal): Promise<Candidates> {
    const { local, cluster, connection, checkouts, foldersOf, attempt } = this.team;
    // A search of one folder on disk has no business with the cluster.
    if (selection.within !== undefined) return selectUnderTeamNames(local, checkouts, selection, signal);
    const needs = selection.ranking.map(({ need }) => need);
    const here = await this.localStatistics(needs, signal);

    // A word can be rare in the workspace and common on the cluster, so both sides score by its rarity in the whole.
    const outcome = await attempt(() =>
      connection.inTime(signal, async (limited) => {
        const there = await cluster.survey(selection.ranking, limited);
        const among = await notCheckedOut(checkouts, (repoKey) => foldersOf(repoKey, limited));
        const setting = { survey: there, among, limited };
        const ranking = reweighted(selection.ranking, there, here);
        return { there, candidates: await cluster.selectIn(setting, { ...selection, ranking }, signal) };
      }),
    );
    const [ranking, remote] =
      "result" in outcome
        ? [reweighted(selection.ranking, here, outcome.result.there), outcome.result.candidates]
        : [selection.ranking, outcome.notice];
    return new TeamCandidates(
      await selectUnderTeamNames(local, checkouts, { ...selection, ranking }, signal),
      remote,
      selection.sort,
      attempt,
    );
  }

  async words(pattern: WordPattern, limit: number, signal: AbortSignal): Promise<WordCount[]> {
    const lists = await this.fromBoth((backend) => backend.words(pattern, limit, signal));
    const words = new Map<string, WordCount>();
    for (const { word, files } of lists.flat()) {
      const known = words.get(fold(word));
      words.set(fold(word), { word: known?.word ?? word, files: (known?.files ?? 0) + files });
    }
    return [...words.values()].sort((left, right) => right.files - left.files).slice(0, limit);
  }

  async frequencies(texts: string[], signal: AbortSignal): Promise<Statistics> {
    const sides = await this.fromBoth((backend) => backend.frequencies(texts, signal));
    return sides.reduce(sumOf);
  }

  private async fromBoth<Result>(ask: (backend: Backend) => Promise<Result>): Promise<Result[]> {
    const { local, cluster, attempt } = this.team;
    const [here, there] = await Promise.all([ask(local), attempt(() => ask(cluster))]);
    return "result" in there ? [here, there.result] : [here];
  }

  private async localStatistics(needs: Need[], signal: AbortSignal): Promise<Statistics> {
    const { local } = this.team;
    const counts: number[] = [];
    for (const need of needs) {
      const candidates = await local.select({ need, ranking: [], sort: "relevance" }, signal);
      counts.push(candidates.count);
      candidates.close();
    }
    return { files: (await local.frequencies([], signal)).files, counts };
  }
}
