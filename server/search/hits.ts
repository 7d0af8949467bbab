import type { Hit, SearchParams } from "../../shared/search";
import type { Span } from "../match/spans";
import { findProminentDefinitions } from "../scoring/analysis";
import { hitLinesOf } from "./lines/hit-lines";
import { matchesOf } from "./lines/matches";
import type { PreviewOptions } from "./lines/preview";
import type { Verified } from "./rank/verifier";

const DEFAULT_LINES = 5;

export type HitOptions = Pick<SearchParams, "maxLines" | "context" | "wholeLines" | "explain" | "matches"> & {
  preview: PreviewOptions;
};

export function hitOf(
  verified: Verified,
  kind: Hit["kind"],
  score: number,
  options: HitOptions,
  captures?: Map<number, string[]>,
): Hit {
  const { candidate: facts, file, spans, factors } = verified;
  const { maxLines = DEFAULT_LINES, context = 0, wholeLines } = options;
  const { lines, lineCount } =
    maxLines === 0
      ? { lines: [], lineCount: 0 }
      : hitLinesOf(file.text, spans, {
          ...options.preview,
          maxLines,
          context,
          wholeLines,
          headings: () => file.document.headings,
          prominent: definitionTest(verified),
        });
  const hit: Hit = {
    uri: facts.uri,
    path: facts.path,
    repo: facts.repo,
    kind,
    score,
    encoding: file.document.encoding,
    lines,
    lineCount,
  };
  if (options.explain) hit.explanation = [...facts.explain(), ...factors];
  if (options.matches && kind === "exact") hit.matches = matchesOf(file.text, spans, captures);
  return hit;
}

/** Tells the spans that are a whole defined name. */
function definitionTest({ candidate: facts, file }: Verified): ((span: Span) => boolean) | undefined {
  if (facts.mayBeProminent?.() === false) return undefined;
  let startsByEnd: Map<number, number> | undefined;
  return (span) => {
    startsByEnd ??= new Map(findProminentDefinitions(file.document).map(([start, end]) => [end, start]));
    return (startsByEnd.get(span.end) ?? -1) >= span.start;
  };
}
