// The first pass of a search: plans the query, verifies the index's candidates and collects the top k exact hits.
import type { SortOrder } from "../../shared/search";
import { compilePrefilter } from "../match/prefilter";
import { QueryMatcher } from "../match/query-matcher";
import { countFacets, type FacetCounts } from "../query/facets";
import type { Query } from "../query/syntax";
import { buildHit } from "./page";
import { planQuery } from "./plan/query-plan";
import { TextSignals } from "./rank/text-signals";
import { collectTopK, type RankedFile } from "./rank/top-k";
import { loadCandidates, type Verifier } from "./rank/verifier";
import type { SearchRun } from "./search-run";

interface ExactHits {
  top: RankedFile[];
  total: number;
  totalIsExact: boolean;
  countFacets(): Promise<FacetCounts>;
}

/**
 * Finds the top `k` exact hits. If candidates remain unread and the index cannot vouch for them, the total and the
 * facet counts are extrapolated from the hit rate of those that were read.
 */
export async function findExact(
  run: SearchRun,
  query: Query,
  sort: SortOrder,
  k: number,
): Promise<ExactHits> {
  const { options, tools, scope, signal } = run;
  const { indexQuery, ranking, isExact } = planQuery(query, options, tools.pinyin);
  const matcher = new QueryMatcher(query, options, tools);
  const signals = new TextSignals(matcher.terms, tools);
  const candidates = await run.select({ indexQuery, ranking, sort });
  const isCountExact = isExact && candidates.certain;

  const prefilter = compilePrefilter(query.root);
  const verify: Verifier = async (batch) => {
    const files = await loadCandidates(
      batch.filter((candidate) => scope.has(candidate)),
      prefilter,
    );
    const matched = (await matcher.match(files)).flatMap((spans, index) =>
      spans ? { ...files[index], spans } : [],
    );
    const factors = await signals.computeFactors(
      matched.map(({ file, spans }) => ({ text: file.text, spans })),
    );
    return matched.map((file, index) => ({ ...file, factors: factors[index] }));
  };
  const { top, verified, examined, isExhausted } = await collectTopK({
    candidates,
    verify,
    render: async (file, score) => {
      run.noteMatchLimit(file);
      return buildHit(
        file,
        "exact",
        score,
        options,
        options.matches ? await matcher.captures(file.file.text) : undefined,
      );
    },
    k,
    sort,
    wantsExactTotal: !isCountExact,
    signal,
  });

  const unread = isExhausted ? 0 : Math.max(0, candidates.count - examined);
  const hitRate = isCountExact || examined === 0 ? 1 : verified.length / examined;
  const total = verified.length + Math.round(unread * hitRate);
  const countHitFacets = async (): Promise<FacetCounts> =>
    isExhausted
      ? countFacets(verified)
      : scaleFacetCounts(await candidates.countFacets(), total / candidates.count);
  return { top, total, totalIsExact: isExhausted || isCountExact, countFacets: countHitFacets };
}

function scaleFacetCounts(facetCounts: FacetCounts, factor: number): FacetCounts {
  for (const counts of Object.values(facetCounts))
    for (const [value, count] of counts) counts.set(value, Math.max(1, Math.round(count * factor)));
  return facetCounts;
}
