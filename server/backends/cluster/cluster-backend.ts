import { InputError } from "../../platform/errors";
import type { IndexQuery } from "../../query/index-query";
import { idf, MAX_TF_SCORE } from "../../scoring/bm25";
import type {
  Backend,
  Candidates,
  CollectionStatistics,
  RankingTerm,
  Selection,
  WordFrequency,
  WordPattern,
} from "../backend";
import { readCatalog, type Catalog } from "./catalog";
import { ClusterCandidates } from "./cluster-candidates";
import { ClusterError } from "./cluster-error";
import { parseClusterUri } from "./cluster-uri";
import type { Connection } from "./connection";
import { countFiles } from "./counts";
import { ExpiringCache } from "./expiring-cache";
import { allOf, EVERYTHING, loosened, type Clause } from "./query/clause";
import { factsTestOf } from "./query/filter-clause";
import { withoutVagueReadings } from "./query/han-clause";
import { countedFor, type EngineWorth } from "./query/ranking-clauses";
import { scoredQuery, selectionClause, sortOf, termClause } from "./query/selection-query";
import { SEARCH_RETRY_POLICY, withRetries } from "./retry";
import { fetchTexts } from "./stored-texts";
import { sampleWords } from "./vocabulary";

/** How common a selection's ranking terms are on the cluster. */
interface Survey extends CollectionStatistics {
  engineWorth: EngineWorth;
}

/** What a caller that also searches elsewhere brings to a selection. */
interface Setting {
  survey: Survey;
  /** The files that may be proposed. */
  among: Clause;
  /** Limits the first request alone. */
  limited: AbortSignal;
}

/** Searches what `xun push` has put on a cluster. Each call ends within the time limit, or throws a ClusterError. */
export class ClusterBackend implements Backend {
  private readonly catalog = new ExpiringCache<Catalog>();

  constructor(private readonly connection: Connection) {}

  select(selection: Selection, signal: AbortSignal): Promise<Candidates> {
    return this.connection.inTime(signal, async (limited) => {
      const survey = await this.survey(selection.ranking, limited);
      return this.selectIn({ survey, among: EVERYTHING, limited }, selection, signal);
    });
  }

  async selectIn(
    { survey, among, limited }: Setting,
    selection: Selection,
    signal: AbortSignal,
  ): Promise<Candidates> {
    const feasible = withoutVagueReadings(selection, survey.docFrequencies);
    const { indexQuery, byName, ranking, acceptsPath } = feasible;

    const selected = allOf([selectionClause(feasible), among]);
    const files = acceptsPath ? loosened(selected) : selected;

    const terms = ranking.map((term, at) => ({
      ...term,
      clause: termClause(term.indexQuery),
      worth: term.weight * idf(survey.docFrequencies[at], survey.docCount),
    }));
    const fits = factsTestOf(byName ? { kind: "or", children: [indexQuery, byName] } : indexQuery);
    const candidates = new ClusterCandidates(
      this.connection,
      {
        files,
        query: scoredQuery(files, terms, survey.engineWorth),
        sort: sortOf(selection.sort),
        accepts: (file) => fits(file) && (acceptsPath?.(file.path) ?? true),
      },
      signal,
    );
    await candidates.listMore(limited);
    return candidates;
  }

  /**
   * The engine would weigh "lock" by its rarity as a whole word. Knowing that rarity, a query can put in its place
   * the rarity of the text anywhere, which is what the embedded index goes by.
   */
  survey(ranking: RankingTerm[], signal: AbortSignal): Promise<Survey> {
    const clauses = ranking.map(({ indexQuery }) => termClause(indexQuery));
    const counted = ranking.flatMap(({ indexQuery }) => countedFor(indexQuery));
    return this.ask(signal, async (limited, { bm25Scale }) => {
      const countOf = await countFiles(this.connection, [EVERYTHING, ...clauses, ...counted], limited);
      const files = countOf(EVERYTHING);
      const engineWorth: EngineWorth = (clause) => (idf(countOf(clause), files) * bm25Scale) / MAX_TF_SCORE;
      return { docCount: files, docFrequencies: clauses.map(countOf), engineWorth };
    });
  }

  frequencies(texts: string[], signal: AbortSignal): Promise<CollectionStatistics> {
    return this.statisticsOf(
      texts.map((text) => ({ kind: "text", text, startsWord: true, endsWord: true })),
      signal,
    );
  }

  words(pattern: WordPattern, limit: number, signal: AbortSignal): Promise<WordFrequency[]> {
    return this.ask(signal, async (limited) => {
      const words = (await sampleWords(this.connection, pattern, limited)).slice(0, limit);
      // A word may be part of an identifier, and so is counted wherever its text stands.
      const { docFrequencies: counts } = await this.statisticsOf(
        words.map((text) => ({ kind: "text", text })),
        limited,
      );
      return words
        .map((word, at) => ({ word, docFrequency: counts[at] }))
        .sort((left, right) => right.docFrequency - left.docFrequency);
    });
  }

  /** The text of the file at an xun-cluster: URI. */
  content(uri: string, signal: AbortSignal): Promise<string> {
    const file = parseClusterUri(uri);
    return this.ask(signal, async (limited) => {
      const [load] = await fetchTexts(this.connection, [file], limited);
      if (load instanceof ClusterError) throw load;
      const document = await load?.();
      if (!document) throw new InputError(`${file.path} is no longer in ${file.repo} on the cluster.`);
      return document.text;
    });
  }

  private async statisticsOf(indexQueries: IndexQuery[], signal: AbortSignal): Promise<CollectionStatistics> {
    const clauses = indexQueries.map(termClause);
    const countOf = await this.ask(signal, (limited) =>
      countFiles(this.connection, [EVERYTHING, ...clauses], limited),
    );
    return { docCount: countOf(EVERYTHING), docFrequencies: clauses.map(countOf) };
  }

  /** Nothing is read from indexes whose version has not been checked. */
  private ask<Result>(
    signal: AbortSignal,
    work: (limited: AbortSignal, catalog: Catalog) => Promise<Result>,
  ): Promise<Result> {
    return this.connection.inTime(signal, (limited) =>
      withRetries(SEARCH_RETRY_POLICY, limited, async () =>
        work(limited, await this.catalog.get(() => readCatalog(this.connection, limited))),
      ),
    );
  }
}
