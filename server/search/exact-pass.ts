import type { SortOrder } from "../../shared/search";
import type { FacetCounts } from "../backends/backend";
import { countFacets } from "../backends/facet-counts";
import { compilePrefilter } from "../match/prefilter";
import { QueryMatcher } from "../match/query-matcher";
import type { Query } from "../query/syntax";
import { hitOf } from "./hits";
import { planOf } from "./plan/query-plan";
import { bestFiles, type Ranked } from "./rank/best-files";
import { TextSignals } from "./rank/text-signals";
import { loadCandidates, type Verifier } from "./rank/verifier";
import type { SearchRun } from "./search-run";

interface ExactHits {
  best: Ranked[];
  total: number;
  totalIsExact: boolean;
  tally(): Promise<FacetCounts>;
}

/** The first `wanted` files that match the query exactly. */
export async function findExact(
  run: SearchRun,
  query: Query,
  sort: SortOrder,
  wanted: number,
): Promise<ExactHits> {
  const { options, tools, scope, signal } = run;
  const { indexQuery, ranking, isExact } = planOf(query, options, tools.pinyin);
  const matcher = new QueryMatcher(query, options, tools);
  const signals = new TextSignals(matcher.terms, tools);
  const candidates = await run.select({ indexQuery, ranking, sort });
  const isCounted = isExact && candidates.certain;

  const sieve = compilePrefilter(query.root);
  const verify: Verifier = async (batch) => {
    const files = await loadCandidates(
      batch.filter((candidate) => scope.has(candidate)),
      sieve,
    );
    const matched = (await matcher.match(files)).flatMap((spans, index) =>
      spans ? { ...files[index], spans } : [],
    );
    const factors = await signals.factorsOfEach(
      matched.map(({ file, spans }) => ({ text: file.text, spans })),
    );
    return matched.map((file, index) => ({ ...file, factors: factors[index] }));
  };
  const { best, verified, examined, isExhausted } = await bestFiles({
    candidates,
    verify,
    render: async (file, score) => {
      run.noteCuts(file);
      return hitOf(
        file,
        "exact",
        score,
        options,
        options.matches ? await matcher.captures(file.file.text) : undefined,
      );
    },
    wanted,
    sort,
    counts: !isCounted,
    signal,
  });

  const unread = isExhausted ? 0 : Math.max(0, candidates.count - examined);
  const share = isCounted || examined === 0 ? 1 : verified.length / examined;
  const total = verified.length + Math.round(unread * share);
  const tally = async (): Promise<FacetCounts> =>
    isExhausted
      ? countFacets(verified)
      : scaledTally(await candidates.countFacets(), total / candidates.count);
  return { best, total, totalIsExact: isExhausted || isCounted, tally };
}

function scaledTally(tally: FacetCounts, share: number): FacetCounts {
  for (const counts of Object.values(tally))
    for (const [value, count] of counts) counts.set(value, Math.max(1, Math.round(count * share)));
  return tally;
}
