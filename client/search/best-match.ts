import type { HitLine, Range } from "../../shared/search";

const NAME_START = /[\p{L}\p{N}_$]*$/u;
const NAME_END = /^[\p{L}\p{N}_$]*/u;

/**
 * Which of a line's matches to select: the one in the name that the line defines, or else the first. For `Serve`, the
 * line `func (s *Server) Serve()` has a match before the name.
 */
export function findBestMatchIndex(line: HitLine): number {
  return findMatchInOwnName(line) ?? 0;
}

/** The index of the first match that lies in the name of the line's innermost definition. */
export function findMatchInOwnName({ ranges, preview, symbols }: HitLine): number | undefined {
  const name = symbols?.at(-1);
  // A preview that is cut may lack some matches, and the rest cannot then be told apart.
  if (name === undefined || preview.ranges.length !== ranges.length) return undefined;
  const index = preview.ranges.findIndex((range) => widenToName(preview.text, range) === name);
  return index < 0 ? undefined : index;
}

function widenToName(text: string, [start, end]: Range): string {
  const before = NAME_START.exec(text.slice(0, start))?.[0] ?? "";
  const after = NAME_END.exec(text.slice(end))?.[0] ?? "";
  return before + text.slice(start, end) + after;
}
