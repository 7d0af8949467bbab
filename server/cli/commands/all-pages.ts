import { LIMITS } from "../../../shared/limits";
import type { SearchParams, SearchResult } from "../../../shared/search";

/** Every hit from `params.offset` on, as one result. What any page lacks, the whole lacks. */
export async function searchAllPages(
  ask: (page: SearchParams) => Promise<SearchResult>,
  params: SearchParams,
  wantsMore: () => boolean,
): Promise<SearchResult> {
  const limit = LIMITS.pageFiles;
  const pages: SearchResult[] = [];
  for (let offset = params.offset ?? 0; ; offset += limit) {
    const page = await ask({ ...params, offset, limit });
    pages.push(page);
    const hasMore = page.hits.length === limit || offset + limit < page.total;
    if (hasMore && wantsMore()) continue;
    return {
      ...page,
      hits: pages.flatMap(({ hits }) => hits),
      complete: pages.every(({ complete }) => complete),
      notices: [...new Set(pages.flatMap(({ notices = [] }) => notices))],
    };
  }
}
