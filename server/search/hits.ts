import type { Hit, SearchParams } from "../../shared/search";
import type { Span } from "../match/spans";
import { findProminentDefinitions } from "../scoring/analysis";
import { buildHitLines } from "./lines/hit-lines";
import { buildMatches } from "./lines/matches";
import type { PreviewOptions } from "./lines/preview";
import type { VerifiedFile } from "./rank/verifier";

const DEFAULT_MAX_LINES = 5;

export type HitOptions = Pick<SearchParams, "maxLines" | "context" | "wholeLines" | "explain" | "matches"> & {
  preview: PreviewOptions;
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

/** Tells the spans that are a whole defined name. */
function createDefinitionTest({ candidate, file }: VerifiedFile): ((span: Span) => boolean) | undefined {
  if (candidate.mayBeProminent?.() === false) return undefined;
  let startsByEnd: Map<number, number> | undefined;
  return (span) => {
    startsByEnd ??= new Map(findProminentDefinitions(file.document).map(([start, end]) => [end, start]));
    return (startsByEnd.get(span.end) ?? -1) >= span.start;
  };
}
