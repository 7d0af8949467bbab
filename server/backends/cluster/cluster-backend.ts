import type { Need } from "../../query/need";
import { InputError } from "../../input-error";
import type { Backend, Candidates, Selection, WordCount, WordPattern } from "../backend";
import { readCatalog, type Catalog } from "./catalog";
import { ClusterCandidates } from "./cluster-candidates";
import { ClusterError } from "./cluster-error";
import { addressOf } from "./cluster-uri";
import type { Connection } from "./connection";
import { countFiles } from "./counts";
import { allOf, EVERYTHING, loosened, type Clause } from "./query/clause";
import { factsTestOf } from "./query/filter-clause";
import { scoredQuery, selectionClause, sortOf, termClause } from "./query/selection-query";
import { Recent } from "./recent";
import { WHILE_TYPING, withRetries } from "./retry";
import { raritiesOf, type Statistics } from "./statistics";
import { fetchTexts } from "./stored-texts";
import { sampleWords } from "./vocabulary";

/** What a caller that also searches elsewhere brings to a selection. */
export interface Setting {
  /** Of the selection's ranking terms, from `statisticsOf`. */
  statistics: Statistics;
  /** The files that may be proposed. */
  among: Clause;
  /** Limits the first request alone. */
  limited: AbortSignal;
}

/** Searches what `xun push` has put on a cluster. Each call ends within the time limit, or throws a ClusterError. */
export class ClusterBackend implements Backend {
  private readonly catalog = new Recent<Catalog>();

  constructor(private readonly connection: Connection) {}

  select(selection: Selection, signal: AbortSignal): Promise<Candidates> {
    return this.connection.inTime(signal, async (limited) => {
      const statistics = await this.statisticsOf(
        selection.ranking.map(({ need }) => need),
        limited,
      );
      return this.selectIn({ statistics, among: EVERYTHING, limited }, selection, signal);
    });
  }

  async selectIn(
    { statistics, among, limited }: Setting,
    selection: Selection,
    signal: AbortSignal,
  ): Promise<Candidates> {
    const { need, byName, ranking, acceptsPath } = selection;
    const { bm25Scale } = await this.readCatalog(limited);
    const selected = allOf([selectionClause(selection), among]);
    const files = acceptsPath ? loosened(selected) : selected;
    const rarities = raritiesOf(statistics);
    const terms = ranking.map((term, at) => ({
      ...term,
      clause: termClause(term.need),
      rarity: rarities[at],
    }));
    const fits = factsTestOf(byName ? { kind: "or", children: [need, byName] } : need);
    const candidates = new ClusterCandidates(
      this.connection,
      {
        files,
        query: scoredQuery(files, terms, bm25Scale),
        sort: sortOf(selection.sort),
        accepts: (file) => fits(file) && (acceptsPath?.(file.path) ?? true),
      },
      signal,
    );
    await candidates.listMore(limited);
    return candidates;
  }

  async statisticsOf(needs: Need[], signal: AbortSignal): Promise<Statistics> {
    const clauses = [EVERYTHING, ...needs.map(termClause)];
    const [files, ...counts] = await this.ask(signal, (limited) =>
      countFiles(this.connection, clauses, limited),
    );
    return { files, counts };
  }

  frequencies(texts: string[], signal: AbortSignal): Promise<Statistics> {
    return this.statisticsOf(
      texts.map((text) => ({ kind: "text", text, startsWord: true, endsWord: true })),
      signal,
    );
  }

  words(pattern: WordPattern, limit: number, signal: AbortSignal): Promise<WordCount[]> {
    return this.ask(signal, async (limited) => {
      const words = (await sampleWords(this.connection, pattern, limited)).slice(0, limit);
      // A word may be part of an identifier, and so is counted wherever its text stands.
      const { counts } = await this.statisticsOf(
        words.map((text) => ({ kind: "text", text })),
        limited,
      );
      return words
        .map((word, at) => ({ word, files: counts[at] }))
        .sort((left, right) => right.files - left.files);
    });
  }

  /** The text of the file at an xun-cluster: URI. */
  content(uri: string, signal: AbortSignal): Promise<string> {
    const file = addressOf(uri);
    return this.ask(signal, async (limited) => {
      const [read] = await fetchTexts(this.connection, [file], limited);
      if (read instanceof ClusterError) throw read;
      if (!read) throw new InputError(`${file.path} is no longer in ${file.repo} on the cluster.`);
      return read().text;
    });
  }

  /** Nothing is read from indexes whose version has not been checked. */
  private ask<Result>(signal: AbortSignal, work: (limited: AbortSignal) => Promise<Result>): Promise<Result> {
    return this.connection.inTime(signal, (limited) =>
      withRetries(WHILE_TYPING, limited, async () => {
        await this.readCatalog(limited);
        return work(limited);
      }),
    );
  }

  private readCatalog(signal: AbortSignal): Promise<Catalog> {
    return this.catalog.get(() => readCatalog(this.connection, signal));
  }
}
