import type { HitLine } from "../../shared/search";

const NAME_START = /[\p{L}\p{N}_$]*$/u;
const NAME_END = /^[\p{L}\p{N}_$]*/u;

/**
 * Which of a line's matches to select: the one in the name that the line defines, or else the first. For `Serve`, the
 * line `func (s *Server) Serve()` has a match before the name.
 */
export function findBestMatchIndex({ ranges, preview, symbols }: HitLine): number {
  const defined = symbols?.at(-1);
  // A preview that is cut may lack some matches, and the rest cannot then be told apart.
  if (defined === undefined || preview.ranges.length !== ranges.length) return 0;
  const { text } = preview;
  const names = preview.ranges.map(([start, end]) =>
    [
      NAME_START.exec(text.slice(0, start))?.[0],
      text.slice(start, end),
      NAME_END.exec(text.slice(end))?.[0],
    ].join(""),
  );
  return Math.max(0, names.indexOf(defined));
}
