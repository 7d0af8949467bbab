// Turns ranked files into the hits of the requested page, one at a time, so that a caller can stream them.
import type { Hit, PageParams } from "../../shared/search";
import type { Span } from "../match/spans";
import { findProminentDefinitions } from "../scoring/analysis";
import { checkAnswerSize, estimateHitSize } from "./answer-size";
import { buildHitLines } from "./lines/hit-lines";
import { buildMatches } from "./lines/matches";
import type { RankedFile } from "./rank/top-k";
import type { VerifiedFile } from "./rank/verifier";
import type { HitOptions, SearchRun } from "./search-run";

const DEFAULT_LIMIT = 20;
const DEFAULT_MAX_LINES = 5;

/** Consumes a page's hits as they are built, and returns those to include in the result. */
export type HitCollector = (hits: AsyncIterable<Hit>) => Promise<Hit[]>;

/** The k of the top-k search: the page's hits and all hits before them. */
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
    // The file no longer matches. Report partial results, or the short page would look like the last one.
    else run.complete = false;
  }
}

/** Collects the whole page in memory, up to the limit on an answer's size. */
export const collectAllHits: HitCollector = async (hits) => {
  const page: Hit[] = [];
  let size = 0;
  for await (const hit of hits) {
    checkAnswerSize((size += estimateHitSize(hit)));
    page.push(hit);
  }
  return page;
};

export function buildHit(
  verified: VerifiedFile,
  kind: Hit["kind"],
  score: number,
  options: HitOptions,
  captures?: Map<number, string[]>,
): Hit {
  const { candidate, file, spans, factors } = verified;
  const { maxLines = DEFAULT_MAX_LINES, context = 0, wholeLines } = options;
  const { lines, lineCount } =
    maxLines === 0
      ? { lines: [], lineCount: 0 }
      : buildHitLines(file.text, spans, {
          ...options.preview,
          maxLines,
          context,
          wholeLines,
          headings: () => file.document.headings,
          prominent: createDefinitionTest(verified),
        });
  const hit: Hit = {
    uri: candidate.uri,
    path: candidate.path,
    repo: candidate.repo,
    kind,
    score,
    encoding: file.document.encoding,
    lines,
    lineCount,
  };
  if (options.explain) hit.explanation = [...candidate.explain(), ...factors];
  if (options.matches && kind === "exact") hit.matches = buildMatches(file.text, spans, captures);
  return hit;
}

/** Returns a test for whether a span covers the whole name of a definition. */
function createDefinitionTest({ candidate, file }: VerifiedFile): ((span: Span) => boolean) | undefined {
  if (candidate.mayBeProminent?.() === false) return undefined;
  let startsByEnd: Map<number, number> | undefined;
  return (span) => {
    startsByEnd ??= new Map(findProminentDefinitions(file.document).map(([start, end]) => [end, start]));
    return (startsByEnd.get(span.end) ?? -1) >= span.start;
  };
}
