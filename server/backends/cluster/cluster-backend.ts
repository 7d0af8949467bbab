// The backend for an OpenSearch or Elasticsearch cluster; in this folder, "the engine" is either of the two. A
// selection first fetches term statistics, then runs one scored query whose hits are read in pages.
import type { Document } from "../../documents/document";
import { loadDocument } from "../../documents/loader";
import { InputError } from "../../platform/errors";
import type { IndexQuery } from "../../query/index-query";
import { idf, MAX_TF_SCORE } from "../../scoring/bm25";
import { EQUAL_ROLES } from "../../scoring/roles";
import { MAX_CHECKED_FILES } from "../../scoring/weights";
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
import type { Connection } from "./connection";
import { countFiles } from "./counts";
import { ClusterError, SEARCH_RETRY_POLICY, withRetries } from "./errors";
import { ExpiringCache } from "./expiring-cache";
import { parseClusterUri } from "./names";
import { findAllowances } from "./outdated";
import { allOf, MATCH_ALL, inexact, type Clause } from "./query/clause";
import { compileMetadataFilter } from "./query/filter-clause";
import { pruneBroadPinyin } from "./query/han-clause";
import { listBonuses, scoredTermClauses, type EngineWeight } from "./query/ranking-clauses";
import {
  buildScoredQuery,
  MAX_TERM_CLAUSES,
  selectedFilesClause,
  selectionClause,
  buildSort,
  termClause,
} from "./query/selection-query";
import { fetchTexts } from "./search-requests";
import { sampleWords } from "./vocabulary";

/** The cluster's statistics for a selection's ranking terms. */
interface ClusterStatistics extends CollectionStatistics {
  /** As it was when they were counted. */
  catalog: Catalog;
  engineWeight: EngineWeight;
  /** Few enough files earn a bonus for their text to be checked: see MAX_CHECKED_FILES. */
  checksBonuses: boolean;
}

/** The inputs of a selection that federated search prepares itself. */
interface SelectContext {
  statistics: ClusterStatistics;
  /** Only files that match this may be proposed. */
  scope: Clause;
  /** Applies to the first page only. Each later request gets its own deadline. */
  deadline: AbortSignal;
}

/** Searches the files that `xun push` has stored. Each call finishes within the timeout or throws a ClusterError. */
export class ClusterBackend implements Backend {
  private readonly catalog = new ExpiringCache<Catalog>();

  constructor(private readonly connection: Connection) {}

  select(selection: Selection, signal: AbortSignal): Promise<Candidates> {
    return this.connection.withDeadline(signal, async (deadline) => {
      const statistics = await this.fetchStatistics(selection.ranking, deadline);
      return this.selectWith({ statistics, scope: MATCH_ALL, deadline }, selection, signal);
    });
  }

  async selectWith(
    { statistics, scope, deadline }: SelectContext,
    selection: Selection,
    signal: AbortSignal,
  ): Promise<Candidates> {
    const pruned = pruneBroadPinyin(selection, statistics.docFrequencies);
    const { indexQuery, byName, ranking, acceptsPath } = pruned;
    const { variants, hasOutdated, hasIk } = statistics.catalog;

    const named = selection.files ? selectedFilesClause(selection.files) : MATCH_ALL;
    const selected = allOf([selectionClause(pruned, variants), scope, named]);
    const files = acceptsPath ? inexact(selected) : selected;

    const terms = ranking.map((term, index) => ({
      ...term,
      clause: termClause(term.indexQuery, variants),
      termWeight: term.weight * idf(statistics.docFrequencies[index], statistics.docCount),
    }));
    const passesFilters = compileMetadataFilter(
      byName ? { kind: "or", children: [indexQuery, byName] } : indexQuery,
    );
    const allowances = hasOutdated
      ? await this.request(deadline, () =>
          findAllowances(this.connection, { indexQuery, files, scope: allOf([scope, named]) }, deadline),
        )
      : undefined;
    const candidates = new ClusterCandidates(
      this.connection,
      {
        files: allowances?.isDoubtful ? inexact(files) : files,
        blindSpot: allowances?.blindSpot,
        query: buildScoredQuery(
          files,
          { terms, ikText: hasIk ? selection.queryText : undefined },
          statistics.engineWeight,
          variants,
        ),
        sort: buildSort(selection.sort),
        roleWeights: selection.roleWeights ?? EQUAL_ROLES,
        checksBonuses: statistics.checksBonuses,
        accepts: (file) => passesFilters(file) && (acceptsPath?.(file.path) ?? true),
      },
      signal,
    );
    await candidates.fetchPage(deadline);
    return candidates;
  }

  /**
   * The engine would weight "lock" by its idf as a whole word, whereas the embedded index uses the idf of the text
   * anywhere, inside words too. Both are counted here, so that a boost can replace the first with the second.
   */
  fetchStatistics(ranking: RankingTerm[], signal: AbortSignal): Promise<ClusterStatistics> {
    return this.request(signal, async (deadline, catalog) => {
      const { bm25Scale, variants } = catalog;
      const clauses = ranking.map(({ indexQuery }) => termClause(indexQuery, variants));
      const scoredTerms = ranking.flatMap(({ indexQuery }) => scoredTermClauses(indexQuery, variants));
      const bonuses = listBonuses(ranking, variants).flatMap(({ clause }) =>
        clause.cost <= MAX_TERM_CLAUSES ? clause : [],
      );
      const getCount = await countFiles(
        this.connection,
        [MATCH_ALL, ...clauses, ...scoredTerms, ...bonuses],
        deadline,
      );
      const docCount = getCount(MATCH_ALL);
      const engineWeight: EngineWeight = (clause) =>
        (idf(getCount(clause), docCount) * bm25Scale) / MAX_TF_SCORE;
      const checksBonuses =
        bonuses.some((clause) => getCount(clause) > 0) &&
        bonuses.every((clause) => getCount(clause) <= MAX_CHECKED_FILES);
      return { catalog, docCount, docFrequencies: clauses.map(getCount), engineWeight, checksBonuses };
    });
  }

  frequencies(texts: string[], signal: AbortSignal): Promise<CollectionStatistics> {
    return this.countMatches(
      texts.map((text) => ({ kind: "text", text, startsWord: true, endsWord: true })),
      signal,
    );
  }

  /** The words are taken from the files in `scope`. */
  words(
    pattern: WordPattern,
    limit: number,
    signal: AbortSignal,
    scope = MATCH_ALL,
  ): Promise<WordFrequency[]> {
    return this.request(signal, async (deadline, { variants }) => {
      const words = (await sampleWords(this.connection, pattern, { variants, scope }, deadline)).slice(
        0,
        limit,
      );
      // A word may be part of an identifier, so its text is counted anywhere, not only as a whole word.
      const { docFrequencies } = await this.countMatches(
        words.map((text) => ({ kind: "text", text })),
        deadline,
      );
      return words
        .map((word, index) => ({ word, docFrequency: docFrequencies[index] }))
        .sort((left, right) => right.docFrequency - left.docFrequency);
    });
  }

  /** The text of the file at an xun-cluster: URI. */
  content(uri: string, signal: AbortSignal): Promise<Document> {
    const file = parseClusterUri(uri);
    return this.request(signal, async (deadline) => {
      const [source] = await fetchTexts(this.connection, [file], deadline);
      if (source instanceof ClusterError) throw source;
      if (!source) throw new InputError(`${file.path} is no longer in ${file.repo} on the cluster.`);
      return loadDocument(source);
    });
  }

  private countMatches(indexQueries: IndexQuery[], signal: AbortSignal): Promise<CollectionStatistics> {
    return this.request(signal, async (deadline, { variants }) => {
      const clauses = indexQueries.map((indexQuery) => termClause(indexQuery, variants));
      const getCount = await countFiles(this.connection, [MATCH_ALL, ...clauses], deadline);
      return { docCount: getCount(MATCH_ALL), docFrequencies: clauses.map(getCount) };
    });
  }

  /** Runs `work` with a deadline and retries, and only after the mapping versions have been checked. */
  private request<Result>(
    signal: AbortSignal,
    work: (deadline: AbortSignal, catalog: Catalog) => Promise<Result>,
  ): Promise<Result> {
    return this.connection.withDeadline(signal, (deadline) =>
      withRetries(SEARCH_RETRY_POLICY, deadline, async () =>
        work(deadline, await this.catalog.get(() => readCatalog(this.connection, deadline))),
      ),
    );
  }
}
