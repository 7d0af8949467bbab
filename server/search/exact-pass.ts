// The first pass of a search: plans the query, verifies the index's candidates and collects the top k exact hits.
import type { SortOrder } from "../../shared/search";
import { countFacets, type FacetCounts } from "../query/facets";
import type { Query, QueryNode } from "../query/syntax";
import type { Page } from "./page";
import { weighRoles } from "./plan/intent";
import { extractQueryText } from "./plan/loose-terms";
import { planQuery } from "./plan/query-plan";
import { planExactRanking } from "./plan/ranking-terms";
import { collectTopK } from "./rank/top-k";
import type { SearchRun } from "./search-run";

interface ExactHits {
  /** Those that were read, which is all of them if the page has room left. */
  verified: { uri: string }[];
  total: number;
  totalIsExact: boolean;
  countFacets(): Promise<FacetCounts>;
}

/**
 * Fills the page with exact hits. If candidates remain unread and the index cannot vouch for them, the total and the
 * facet counts are extrapolated from the hit rate of those that were read.
 */
export async function findExact(
  run: SearchRun,
  query: Query & { root: QueryNode },
  sort: SortOrder,
  page: Page,
): Promise<ExactHits> {
  const { indexQuery, ranking, isExact } = planQuery(query, run.options, run.pinyin);
  const candidates = await run.select({
    indexQuery,
    ranking: planExactRanking(ranking, query.root, run.options),
    queryText: extractQueryText(query.root),
    roleWeights: weighRoles(query.root, "exact"),
    sort,
  });
  const isCountExact = isExact && candidates.certain;

  const { k, offset } = page;
  const verification = run.startVerification(
    { query, printer: page.sink.printer },
    Math.min(k, candidates.count),
  );
  const { verified, examined, isExhausted } = await collectTopK({
    candidates,
    verification,
    k,
    offset,
    sort,
    wantsExactTotal: !isCountExact,
    onHit: (file) => page.add(file, "exact", verification),
    onProgress: () => page.sink.catchUp(),
  });

  const unread = isExhausted ? 0 : Math.max(0, candidates.count - examined);
  const hitRate = isCountExact || examined === 0 ? 1 : verified.length / examined;
  const total = verified.length + Math.round(unread * hitRate);
  if (total === 0 && candidates.blindSpot) run.notices.add(candidates.blindSpot);
  const countHitFacets = async (): Promise<FacetCounts> => {
    const facets = isExhausted
      ? countFacets(verified)
      : scaleFacetCounts(await candidates.countFacets(), total / candidates.count);
    // Untitled documents are in no repository.
    facets.repo.delete("");
    return facets;
  };
  return { verified, total, totalIsExact: isExhausted || isCountExact, countFacets: countHitFacets };
}

function scaleFacetCounts(facetCounts: FacetCounts, factor: number): FacetCounts {
  for (const counts of Object.values(facetCounts))
    for (const [value, count] of counts) counts.set(value, Math.max(1, Math.round(count * factor)));
  return facetCounts;
}
