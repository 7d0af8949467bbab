import type { Preview, Range } from "../../shared/search";

const ELLIPSIS = "…";
export const WIDE_CHARACTER =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}\u3000-\u303f\uff01-\uff60]/u;
const WORD_CHARACTER = /[\w$]/;
const graphemes = new Intl.Segmenter();
const words = new Intl.Segmenter("zh", { granularity: "word" });

/** The width of a text: in columns, unless a view knows better. */
export type Measure = (text: string) => number;

interface SnippetWidth {
  /** Before the first match. */
  lead: number;
  /** From the first match on. */
  rest?: number;
}

interface Snippet {
  text: string;
  ranges: Range[];
}

/** A CJK character takes two columns. */
export function countColumns(text: string): number {
  return splitGraphemes(text).reduce((sum, character) => sum + (WIDE_CHARACTER.test(character) ? 2 : 1), 0);
}

/** Trims a line's preview to fit a narrow row, between words, keeping the first match visible. */
export function buildSnippet(
  preview: Preview,
  { lead, rest = Infinity }: SnippetWidth,
  measure: Measure = countColumns,
): Snippet {
  // eslint-disable-next-line no-control-regex -- a row cannot display control characters
  const text = preview.text.replace(/[\0-\x1f\x7f\u2028\u2029]/g, " ");
  const indent = text.length - text.trimStart().length;
  const [first, firstEnd] = preview.ranges.at(0) ?? [indent, indent];
  const earliest = Math.min(indent, first);
  const start = first - keepLastWords(text.slice(earliest, first), lead, measure);
  const end = first + keepFirstWords(text.slice(first), firstEnd - first, rest, measure);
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

/**
 * For a row of a known width, which is cut at its end: the line from its start if its first match is then seen, and
 * otherwise from a word that leaves room for what follows the match too.
 */
export function fitSnippet(preview: Preview, room: number, measure: Measure): Snippet {
  const { text, ranges } = preview;
  const [start, end] = ranges.at(0) ?? [0, 0];
  const spare = room - measure(text.slice(start, end) + ELLIPSIS);
  const leadIn = text.slice(0, start).trimStart();
  if (measure(leadIn) <= spare) return buildSnippet(preview, { lead: Infinity }, measure);
  const lead = spare - Math.min(measure(text.slice(end)), spare / 3) - measure(ELLIPSIS);
  return buildSnippet(preview, { lead }, measure);
}

/** As `fitSnippet`, and also cut at its end, for a row that has more to show after it. */
export function confineSnippet(preview: Preview, room: number, measure: Measure): Snippet {
  const snippet = fitSnippet(preview, room, measure);
  if (measure(snippet.text) <= room) return snippet;
  const rest = room - measure(snippet.text.slice(0, snippet.ranges.at(0)?.[0] ?? 0) + ELLIPSIS);
  return buildSnippet(snippet, { lead: Infinity, rest }, measure);
}

/**
 * Shortens a name in its middle, as its end tells most: `UserServiceImplTest.java`. An extension that would leave
 * little room for that goes first, since the row's icon tells it too.
 */
export function fitName(wholeName: string, room: number, measure: Measure): string {
  if (measure(wholeName) <= room) return wholeName;
  const name = wholeName.replace(/(?<=.)\.\w+$/, (extension) =>
    measure(extension) > room / 3 ? "" : extension,
  );
  if (measure(name + ELLIPSIS) <= room) return name + ELLIPSIS;
  const characters = splitGraphemes(name);
  const half = (room - measure(ELLIPSIS)) / 2;
  const head = name.slice(0, measureFittingLength(characters, half, measure));
  const tail = measureFittingLength(characters.reverse(), 2 * half - measure(head), measure);
  return head + ELLIPSIS + name.slice(name.length - tail);
}

/** The length of the whole words at the end of `text` that fit. Of a name that runs into the match, whole parts do. */
function keepLastWords(text: string, room: number, measure: Measure): number {
  if (room === Infinity || measure(text) <= room) return text.length;
  const cut = text.length - measureFittingLength(splitGraphemes(text).reverse(), room, measure);
  const wordEnd = findWord(text, cut)[1];
  const hump = wordEnd === text.length ? text.slice(cut - 1).search(/[a-z\d][A-Z]|_[^_]/) : -1;
  return text.slice(hump < 0 ? wordEnd : cut + hump).trimStart().length;
}

/** The length of the whole words at the start of `text` that fit. The first `kept` units are cut anywhere instead. */
function keepFirstWords(text: string, kept: number, room: number, measure: Measure): number {
  if (room === Infinity || measure(text) <= room) return text.length;
  const cut = measureFittingLength(splitGraphemes(text), room, measure);
  return Math.max(text.slice(0, findWord(text, cut)[0]).trimEnd().length, Math.min(cut, kept));
}

/** The word that a cut at `offset` would split, or an empty range there. */
function findWord(text: string, offset: number): Range {
  if (offset > 0 && text.charCodeAt(offset - 1) + text.charCodeAt(offset) > 0xfe) {
    const { index, segment } = words.segment(text).containing(offset) ?? { index: offset, segment: "" };
    return [index, index < offset ? index + segment.length : offset];
  }
  let [start, end] = [offset, offset];
  while (WORD_CHARACTER.test(text.charAt(start - 1))) start--;
  while (WORD_CHARACTER.test(text.charAt(end))) end++;
  return start < offset && offset < end ? [start, end] : [offset, offset];
}

function splitGraphemes(text: string): string[] {
  // The segmenter takes a microsecond for each character, and a tree has twenty thousand lines.
  if (/^[ -~\u3000-\u3029\u4e00-\u9fff\uff01-\uff60]*$/.test(text)) return text.split("");
  return Array.from(graphemes.segment(text), ({ segment }) => segment);
}

/** The length, in UTF-16 code units, of the leading `characters` that fit in `room`. */
function measureFittingLength(characters: string[], room: number, measure: Measure): number {
  let length = 0;
  for (const character of characters) {
    room -= measure(character);
    if (room < 0) break;
    length += character.length;
  }
  return length;
}
