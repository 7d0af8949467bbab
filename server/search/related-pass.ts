// The second pass of a search, run when exact hits do not fill the page: finds files that have the whole query in another
// spelling, then those that contain some of its loose terms. "Similar files" runs the latter with a text's keywords.
import { LIMITS } from "../../shared/limits";
import type { SearchParams } from "../../shared/search";
import type { Candidate, RankingTerm } from "../backends/backend";
import type { LooseTerm } from "../match/loose-finder";
import type { IndexQuery } from "../query/index-query";
import { collectPositiveTerms, type QueryNode } from "../query/syntax";
import type { RoleWeights } from "../scoring/roles";
import { loadPinyin } from "../text/pinyin";
import type { Page } from "./page";
import { weighRoles } from "./plan/intent";
import {
  buildLooseTerms,
  buildPinyinTerms,
  buildSpellingTerms,
  collectRelaxableTerms,
  discountLoneCharacter,
  extractQueryText,
  extractStrictQuery,
} from "./plan/loose-terms";
import { getTypedText, planQuery } from "./plan/query-plan";
import { planWordPairs, toRankingTerm } from "./plan/ranking-terms";
import { planRespellings, type Respelling } from "./plan/respellings";
import { collectTopK } from "./rank/top-k";
import type { SearchRun } from "./search-run";

/** From this many characters on, one of them says too little to stand beside an exact hit. */
const MIN_LONG_QUERY_LENGTH = 4;
/**
 * What a pass with `maxMisses` reads in vain at most. A large file has all the pieces by chance, and takes as long to read as
 * many small ones, so it counts as several.
 */
const MAX_MISSED_BYTES = 24 << 20;
/** Of more characters than this, nearly every file with one has two. */
const MAX_PAIRED_CHARACTERS = 16;

interface RelatedQuery {
  terms: LooseTerm[];
  /** The part of the query that a related file must still match exactly. */
  strict?: QueryNode;
  excludedUris: ReadonlySet<string>;
  /** More terms to rank by, which make no file related by themselves. */
  wordPairs?: RankingTerm[];
  queryText?: string;
  roleWeights?: RoleWeights;
  /** The terms are more than the parts of one identifier. */
  isSentence?: boolean;
}

/** Fills the rest of the page with related files that are not among the query's `exact` hits. */
export async function findRelatedToQuery(
  run: SearchRun,
  root: QueryNode,
  exact: { uri: string }[],
  page: Page,
  { loose = true }: Pick<SearchParams, "loose">,
): Promise<void> {
  const texts = collectRelaxableTerms(root);
  const discountsCharacters = exact.length > 0 && countCharacters(root) >= MIN_LONG_QUERY_LENGTH;
  const discount = (terms: LooseTerm[]): LooseTerm[] =>
    discountsCharacters ? terms.map(discountLoneCharacter) : terms;
  const terms = discount(buildLooseTerms(texts, run.options));
  if (collectPositiveTerms(root).length > 1) terms.push(...buildSpellingTerms(texts, run.options));
  const pinyinTerms = discount(buildPinyinTerms(texts));
  if (pinyinTerms.length > 0 && (await run.context.mayHaveHan())) {
    const pinyin = (run.pinyin = await loadPinyin());
    terms.push(...pinyinTerms.filter(({ text, reading }) => pinyin.spellings(text, reading).length > 0));
  }
  const strict = extractStrictQuery(root);
  const excludedUris = new Set(exact.map(({ uri }) => uri));
  const respelledQuery = { strict, excludedUris, roleWeights: weighRoles(root, "exact") };
  for (const respelling of planRespellings(root, run.options, run.pinyin)) {
    const found = await findRespelled(run, respelling, respelledQuery, page);
    if (page.k === 0) return;
    for (const { uri } of found) excludedUris.add(uri);
  }
  if (!loose) return;
  await findRelated(
    run,
    {
      terms,
      strict,
      excludedUris,
      wordPairs: planWordPairs(root),
      queryText: extractQueryText(root),
      roleWeights: weighRoles(root, "related"),
      isSentence: texts.length > 1 || !/^\w+$/.test(texts.at(0)?.text ?? ""),
    },
    page,
  );
}

function countCharacters(root: QueryNode): number {
  return Array.from(
    collectPositiveTerms(root)
      .map((term) => getTypedText(term) ?? "")
      .join("")
      .normalize(),
  ).length;
}

/** Adds the files that have one respelling to the page. Returns all of them if the page has room left. */
async function findRespelled(
  run: SearchRun,
  { term, indexQuery, ranking, maxMisses = Infinity }: Respelling,
  { strict, excludedUris, roleWeights }: Pick<RelatedQuery, "strict" | "excludedUris" | "roleWeights">,
  page: Page,
): Promise<{ uri: string }[]> {
  const plan = planQuery({ root: strict }, run.options, run.pinyin);
  const candidates = await run.select({
    indexQuery: { kind: "and", children: [indexQuery, plan.indexQuery] },
    ranking,
    roleWeights,
    sort: "relevance",
  });

  const { k, offset } = page;
  const verification = run.startVerification(
    { query: { root: strict }, looseTerms: [term], printer: page.sink.printer },
    Math.min(k, candidates.count, maxMisses),
    excludedUris,
  );
  let misses = 0;
  const givesUp = (candidate: Candidate, isHit: boolean): boolean => {
    if (isHit) misses = 0;
    else if (!excludedUris.has(candidate.uri) && run.scope.has(candidate))
      misses += Math.max(1, (maxMisses * candidate.size) / MAX_MISSED_BYTES);
    return misses >= maxMisses;
  };
  const { verified } = await collectTopK({
    candidates,
    verification,
    k,
    offset,
    sort: "relevance",
    wantsExactTotal: false,
    givesUp: maxMisses < Infinity ? givesUp : undefined,
    onHit: (file) => page.add(file, "related", verification, { respelled: true }),
    onProgress: () => page.sink.catchUp(),
  });
  return verified;
}

/** Fills the rest of the page with files that have a loose term in their text or their name. */
export async function findRelated(
  run: SearchRun,
  { terms: allTerms, strict, excludedUris, wordPairs = [], queryText, roleWeights, isSentence }: RelatedQuery,
  page: Page,
): Promise<void> {
  const { options, pinyin } = run;
  if (allTerms.length === 0) return;
  if (allTerms.length > LIMITS.termExpansion) {
    run.notices.add(
      `Related files were looked for by the first ${LIMITS.termExpansion} of the query's ${allTerms.length} words and characters.`,
    );
  }
  const terms = allTerms.slice(0, LIMITS.termExpansion);
  const plan = planQuery({ root: strict }, options, pinyin);
  const ranking = [...terms.map((term) => toRankingTerm(term, pinyin, isSentence)), ...plan.ranking];
  const listQueries = (isInsufficient: boolean): IndexQuery[] =>
    ranking
      .filter((_, at) => (terms.at(at)?.isInsufficient ?? false) === isInsufficient)
      .map(({ indexQuery }) => indexQuery);
  const characters = listQueries(true);
  const anyTerm: IndexQuery = {
    kind: "or",
    children: [
      ...listQueries(false),
      ...(characters.length > MAX_PAIRED_CHARACTERS ? characters : listAnyTwo(characters)),
    ],
  };
  const candidates = await run.select({
    indexQuery: { kind: "and", children: [anyTerm, plan.indexQuery] },
    byName: plan.indexQuery,
    ranking: [...ranking, ...wordPairs],
    queryText,
    roleWeights,
    sort: "relevance",
  });

  const { k, offset } = page;
  const verification = run.startVerification(
    { query: { root: strict }, looseTerms: terms, isSentence, printer: page.sink.printer },
    Math.min(k, candidates.count),
    excludedUris,
  );
  await collectTopK({
    candidates,
    verification,
    k,
    offset,
    sort: "relevance",
    wantsExactTotal: false,
    onHit: (file) => page.add(file, "related", verification),
    onProgress: () => page.sink.catchUp(),
  });
}

/** Alternatives of which a file meets one if it meets two of the queries: one in each half, or both in the same. */
function listAnyTwo(queries: IndexQuery[]): IndexQuery[] {
  if (queries.length < 2) return [];
  const halves = [queries.slice(0, queries.length >> 1), queries.slice(queries.length >> 1)];
  const oneInEach: IndexQuery = {
    kind: "and",
    children: halves.map((children) => ({ kind: "or", children })),
  };
  return [oneInEach, ...halves.flatMap(listAnyTwo)];
}
