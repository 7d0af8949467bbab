import type { Hit, PageParams } from "../../shared/search";
import { checkAnswerSize, estimateHitSize } from "./answer-size";
import type { RankedFile } from "./rank/top-k";
import type { SearchRun } from "./search-run";

const DEFAULT_LIMIT = 20;

/** Takes a page's hits as they are made, and returns what the result is to hold of them. */
export type HitCollector = (hits: AsyncIterable<Hit>) => Promise<Hit[]>;

export function getPageEnd({ offset = 0, limit = DEFAULT_LIMIT }: PageParams): number {
  return offset + limit;
}

export async function* streamPage(
  run: SearchRun,
  top: RankedFile[],
  { offset = 0 }: PageParams,
): AsyncGenerator<Hit> {
  for (const ranked of top.slice(offset)) {
    run.signal.throwIfAborted();
    const hit = await ranked.loadHit();
    if (hit) yield hit;
    // The page is now a file short, which must not be taken for the end of the hits.
    else run.complete = false;
  }
}

export const collectWhole: HitCollector = async (hits) => {
  const page: Hit[] = [];
  let size = 0;
  for await (const hit of hits) {
    checkAnswerSize((size += estimateHitSize(hit)));
    page.push(hit);
  }
  return page;
};
