import type { Hit, PageParams } from "../../shared/search";
import { checkAnswerSize, sizeOfHit } from "./answer-size";
import type { Ranked } from "./rank/best-files";
import type { SearchRun } from "./search-run";

const DEFAULT_LIMIT = 20;

/** Takes a page's hits as they are made, and returns what the result is to hold of them. */
export type HitCollector = (hits: AsyncIterable<Hit>) => Promise<Hit[]>;

export function wantedBy({ offset = 0, limit = DEFAULT_LIMIT }: PageParams): number {
  return offset + limit;
}

export async function* pageOf(
  run: SearchRun,
  best: Ranked[],
  { offset = 0 }: PageParams,
): AsyncGenerator<Hit> {
  for (const ranked of best.slice(offset)) {
    run.signal.throwIfAborted();
    const hit = await ranked.hit();
    if (hit) yield hit;
    // The page is now a file short, which must not be taken for the end of the hits.
    else run.complete = false;
  }
}

export const collectWhole: HitCollector = async (hits) => {
  const page: Hit[] = [];
  let size = 0;
  for await (const hit of hits) {
    checkAnswerSize((size += sizeOfHit(hit)));
    page.push(hit);
  }
  return page;
};
