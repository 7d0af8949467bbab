import { LIMITS } from "../../shared/limits";
import type { RankingTerm } from "../backends/backend";
import { compileLooseFinder, type LooseTerm } from "../match/loose-finder";
import { FOLDED } from "../match/options";
import { mergeSpans, QueryMatcher } from "../match/query-matcher";
import type { IndexQuery } from "../query/index-query";
import type { QueryNode } from "../query/syntax";
import { fold } from "../text/fold";
import type { Pinyin } from "../text/pinyin";
import { hitOf } from "./hits";
import { pinyinNeed, planOf } from "./plan/query-plan";
import { bestFiles, type Ranked } from "./rank/best-files";
import { passageSignal } from "./rank/passage";
import { loadCandidates, type Verifier } from "./rank/verifier";
import type { SearchRun } from "./search-run";

interface RelatedTask {
  terms: LooseTerm[];
  /** What must hold exactly. */
  strict?: QueryNode;
  /** The URIs of files that are not wanted again. */
  taken: ReadonlySet<string>;
  wanted: number;
}

/** The best files that hold some of the loose terms, or are named by one. */
export async function findRelated(
  run: SearchRun,
  { terms: allTerms, strict, taken, wanted }: RelatedTask,
): Promise<Ranked[]> {
  const { options, tools, scope, signal } = run;
  if (allTerms.length === 0) return [];
  if (allTerms.length > LIMITS.termExpansion) {
    run.notices.add(
      `Related files were looked for by the first ${LIMITS.termExpansion} of the query's ${allTerms.length} words and characters.`,
    );
  }
  const terms = allTerms.slice(0, LIMITS.termExpansion);
  const plan = planOf({ root: strict }, options, tools.pinyin);
  const matcher = new QueryMatcher({ root: strict }, options, tools);
  const ranking = [...terms.map((term) => rankingTermOf(term, tools.pinyin)), ...plan.ranking];
  const anyTerm: IndexQuery = { kind: "or", children: ranking.map(({ indexQuery }) => indexQuery) };
  const candidates = await run.select({
    indexQuery: { kind: "and", children: [anyTerm, plan.indexQuery] },
    byName: plan.indexQuery,
    ranking,
    sort: "relevance",
  });

  const folding = { ...FOLDED, hanVariants: options.hanVariants };
  const isNamed = (path: string): boolean => {
    const name = fold(path.slice(path.lastIndexOf("/") + 1), folding);
    return terms.some(({ names, text }) => names && name.includes(text));
  };
  const looseSpans = compileLooseFinder(terms, matcher.terms.length, folding, tools.pinyin);
  const passageFactors = passageSignal(terms, matcher.terms.length);
  const verify: Verifier = async (batch) => {
    const files = await loadCandidates(
      batch.filter((candidate) => !taken.has(candidate.uri) && scope.has(candidate)),
    );
    return (await matcher.match(files)).flatMap((strictSpans, index) => {
      if (!strictSpans) return [];
      const { file, candidate: facts } = files[index];
      const loose = looseSpans(file);
      const spans = mergeSpans([strictSpans, loose]);
      return spans.length > 0 || isNamed(facts.path)
        ? { ...files[index], spans, factors: passageFactors(loose) }
        : [];
    });
  };
  const { best } = await bestFiles({
    candidates,
    verify,
    render: (file, score) => Promise.resolve(hitOf(file, "related", score, options)),
    wanted,
    sort: "relevance",
    counts: false,
    signal,
  });
  return best;
}

function rankingTermOf({ kind, text, weight, names }: LooseTerm, pinyin: Pinyin | undefined): RankingTerm {
  const indexQuery: IndexQuery =
    kind === "word"
      ? { kind: "stem", word: text }
      : kind === "pinyin"
        ? pinyinNeed(text, pinyin)
        : { kind: "text", text, startsWord: kind === "minor", endsWord: kind === "minor" };
  return {
    indexQuery,
    weight,
    name: names ? text : undefined,
    label: kind === "pinyin" ? `${text} as pinyin` : text,
  };
}
