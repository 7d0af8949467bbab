import type { Preview, Range } from "../../shared/search";

const ELLIPSIS = "…";
const WIDE_CHARACTER =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}\u3000-\u303f\uff01-\uff60]/u;

/** Widths in columns. A CJK character takes two. */
interface SnippetWidth {
  /** Before the first match. */
  lead: number;
  /** From the first match on. */
  rest?: number;
}

/** Trims a line's preview to fit a narrow row, keeping the first match visible. */
export function buildSnippet(
  preview: Preview,
  { lead, rest = Infinity }: SnippetWidth,
): { text: string; ranges: Range[] } {
  // eslint-disable-next-line no-control-regex -- a row cannot display control characters
  const text = preview.text.replace(/[\0-\x1f\x7f\u2028\u2029]/g, " ");
  const indent = text.length - text.trimStart().length;
  const first = preview.ranges.at(0)?.[0] ?? indent;
  const earliest = Math.min(indent, first);
  const start = first - measureFittingLength(splitGraphemes(text.slice(earliest, first)).reverse(), lead);
  const end =
    rest === Infinity ? text.length : first + measureFittingLength(splitGraphemes(text.slice(first)), rest);
  const before = start > earliest || preview.cutBefore ? ELLIPSIS : "";
  const after = end < text.length || preview.cutAfter ? ELLIPSIS : "";
  const shift = before.length - start;
  return {
    text: before + text.slice(start, end) + after,
    ranges: preview.ranges
      .filter(([from, to]) => from < end && from < to)
      .map(([from, to]) => [from + shift, Math.min(to, end) + shift]),
  };
}

/** The whole preview, with an ellipsis at each end where the line was truncated. */
export function formatPreview({ text, cutBefore, cutAfter }: Preview): string {
  return (cutBefore ? ELLIPSIS : "") + text + (cutAfter ? ELLIPSIS : "");
}

function splitGraphemes(text: string): string[] {
  return Array.from(new Intl.Segmenter().segment(text), ({ segment }) => segment);
}

/** The length, in UTF-16 code units, of the leading `characters` that fit in `columns`. */
function measureFittingLength(characters: string[], columns: number): number {
  let length = 0;
  for (const character of characters) {
    columns -= WIDE_CHARACTER.test(character) ? 2 : 1;
    if (columns < 0) break;
    length += character.length;
  }
  return length;
}
