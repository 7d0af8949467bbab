// The second pass of a search, run when exact hits do not fill the page: finds files that contain some of the query's
// loose terms. "Similar files" runs it with a text's keywords.
import { LIMITS } from "../../shared/limits";
import type { RankingTerm } from "../backends/backend";
import { compileLooseFinder, type LooseTerm } from "../match/loose-finder";
import { FOLDED } from "../match/options";
import { mergeSpans, QueryMatcher } from "../match/query-matcher";
import type { IndexQuery } from "../query/index-query";
import type { QueryNode } from "../query/syntax";
import { fold } from "../text/fold";
import { loadPinyin, type Pinyin } from "../text/pinyin";
import { buildHit } from "./page";
import {
  buildLooseTerms,
  buildPinyinTerms,
  collectRelaxableTerms,
  extractStrictQuery,
} from "./plan/loose-terms";
import { pinyinToIndexQuery, planQuery } from "./plan/query-plan";
import { compilePassageSignal } from "./rank/passage";
import { collectTopK, type RankedFile } from "./rank/top-k";
import { loadCandidates, type Verifier } from "./rank/verifier";
import type { SearchRun } from "./search-run";

interface RelatedQuery {
  terms: LooseTerm[];
  /** The part of the query that a related file must still match exactly. */
  strict?: QueryNode;
  excludedUris: ReadonlySet<string>;
  k: number;
}

/** Finds the top `k` related files that are not among the query's `exact` hits. */
export async function findRelatedToQuery(
  run: SearchRun,
  root: QueryNode,
  exact: RankedFile[],
  k: number,
): Promise<RankedFile[]> {
  const texts = collectRelaxableTerms(root);
  const terms = buildLooseTerms(texts, run.options);
  const pinyinTerms = buildPinyinTerms(texts);
  if (pinyinTerms.length > 0 && (await run.context.mayHaveHan())) {
    const pinyin = (run.tools.pinyin = await loadPinyin());
    terms.push(...pinyinTerms.filter(({ text }) => pinyin.spellings(text).length > 0));
  }
  return findRelated(run, {
    terms,
    strict: extractStrictQuery(root),
    excludedUris: new Set(exact.map(({ uri }) => uri)),
    k,
  });
}

/** Finds the top `k` files that have a loose term in their text or their name. */
export async function findRelated(
  run: SearchRun,
  { terms: allTerms, strict, excludedUris, k }: RelatedQuery,
): Promise<RankedFile[]> {
  const { options, tools, scope, signal } = run;
  if (allTerms.length === 0) return [];
  if (allTerms.length > LIMITS.termExpansion) {
    run.notices.add(
      `Related files were looked for by the first ${LIMITS.termExpansion} of the query's ${allTerms.length} words and characters.`,
    );
  }
  const terms = allTerms.slice(0, LIMITS.termExpansion);
  const plan = planQuery({ root: strict }, options, tools.pinyin);
  const matcher = new QueryMatcher({ root: strict }, options, tools);
  const ranking = [...terms.map((term) => toRankingTerm(term, tools.pinyin)), ...plan.ranking];
  const anyTerm: IndexQuery = { kind: "or", children: ranking.map(({ indexQuery }) => indexQuery) };
  const candidates = await run.select({
    indexQuery: { kind: "and", children: [anyTerm, plan.indexQuery] },
    byName: plan.indexQuery,
    ranking,
    sort: "relevance",
  });

  const folding = { ...FOLDED, hanVariants: options.hanVariants };
  const hasTermInName = (path: string): boolean => {
    const name = fold(path.slice(path.lastIndexOf("/") + 1), folding);
    return terms.some(({ matchesFileName, text }) => matchesFileName && name.includes(text));
  };
  const findLooseSpans = compileLooseFinder(terms, matcher.terms.length, folding, tools.pinyin);
  const computePassageFactors = compilePassageSignal(terms, matcher.terms.length);
  const verify: Verifier = async (batch) => {
    const files = await loadCandidates(
      batch.filter((candidate) => !excludedUris.has(candidate.uri) && scope.has(candidate)),
    );
    return (await matcher.match(files)).flatMap((strictSpans, index) => {
      if (!strictSpans) return [];
      const { file, candidate } = files[index];
      const loose = findLooseSpans(file);
      const spans = mergeSpans([strictSpans, loose]);
      return spans.length > 0 || hasTermInName(candidate.path)
        ? { ...files[index], spans, factors: computePassageFactors(loose) }
        : [];
    });
  };
  const { top } = await collectTopK({
    candidates,
    verify,
    render: (file, score) => Promise.resolve(buildHit(file, "related", score, options)),
    k,
    sort: "relevance",
    wantsExactTotal: false,
    signal,
  });
  return top;
}

function toRankingTerm(
  { kind, text, weight, matchesFileName }: LooseTerm,
  pinyin: Pinyin | undefined,
): RankingTerm {
  const indexQuery: IndexQuery =
    kind === "word"
      ? { kind: "stem", word: text }
      : kind === "pinyin"
        ? pinyinToIndexQuery(text, pinyin)
        : { kind: "text", text, startsWord: kind === "minor", endsWord: kind === "minor" };
  return {
    indexQuery,
    weight,
    name: matchesFileName ? text : undefined,
    label: kind === "pinyin" ? `${text} as pinyin` : text,
  };
}
