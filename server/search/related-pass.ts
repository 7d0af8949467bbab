// The second pass of a search, run when exact hits do not fill the page: finds files that contain some of the query's
// loose terms. "Similar files" runs it with a text's keywords.
import { LIMITS } from "../../shared/limits";
import type { RankingTerm } from "../backends/backend";
import type { LooseTerm } from "../match/loose-finder";
import type { IndexQuery } from "../query/index-query";
import type { QueryNode } from "../query/syntax";
import type { RoleWeights } from "../scoring/roles";
import { loadPinyin } from "../text/pinyin";
import type { Page } from "./page";
import { weighRoles } from "./plan/intent";
import {
  buildLooseTerms,
  buildPinyinTerms,
  collectRelaxableTerms,
  extractStrictQuery,
} from "./plan/loose-terms";
import { planQuery } from "./plan/query-plan";
import { planWordPairs, toRankingTerm } from "./plan/ranking-terms";
import { collectTopK } from "./rank/top-k";
import type { SearchRun } from "./search-run";

interface RelatedQuery {
  terms: LooseTerm[];
  /** The part of the query that a related file must still match exactly. */
  strict?: QueryNode;
  excludedUris: ReadonlySet<string>;
  /** More terms to rank by, which make no file related by themselves. */
  wordPairs?: RankingTerm[];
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
): Promise<void> {
  const texts = collectRelaxableTerms(root);
  const terms = buildLooseTerms(texts, run.options);
  const pinyinTerms = buildPinyinTerms(texts);
  if (pinyinTerms.length > 0 && (await run.context.mayHaveHan())) {
    const pinyin = (run.pinyin = await loadPinyin());
    terms.push(...pinyinTerms.filter(({ text }) => pinyin.spellings(text).length > 0));
  }
  const excludedUris = new Set(exact.map(({ uri }) => uri));
  await findRelated(
    run,
    {
      terms,
      strict: extractStrictQuery(root),
      excludedUris,
      wordPairs: planWordPairs(root),
      roleWeights: weighRoles(root, "related"),
      isSentence: texts.length > 1 || !/^\w+$/.test(texts.at(0)?.text ?? ""),
    },
    page,
  );
}

/** Fills the rest of the page with files that have a loose term in their text or their name. */
export async function findRelated(
  run: SearchRun,
  { terms: allTerms, strict, excludedUris, wordPairs = [], roleWeights, isSentence }: RelatedQuery,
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
  const anyTerm: IndexQuery = { kind: "or", children: ranking.map(({ indexQuery }) => indexQuery) };
  const candidates = await run.select({
    indexQuery: { kind: "and", children: [anyTerm, plan.indexQuery] },
    byName: plan.indexQuery,
    ranking: [...ranking, ...wordPairs],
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
