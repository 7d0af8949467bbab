// Tells a hard wrap from the end of a paragraph. CJK text has no spaces, so a wrap may fall within a word, and a reader
// sees nothing in its place.
import { CARRIAGE_RETURN, type CodeUnits, LINE_FEED } from "../../kernels/code-units";
import { isIgnorable } from "../../text/ignorables";
import { charClass, CJK, codePointBefore } from "../../text/tokens";
import { findLineEnd, findLineStart, skipBlanks, skipLineBreak } from "../lines";
import type { Conventions } from "./conventions";
import type { Rewrite } from "./escapes";

type Wraps = NonNullable<Conventions["wraps"]>;

/** The most that is read of a line's start: its indentation, its marker and a setting's name. */
const LEAD_LENGTH = 160;

const COMMENT_MARKERS = String.raw`//[/!]?|--+|;+|%+|>(?: ?>)*`;
const toMarker = (markers: string): RegExp => new RegExp(`^(?:${markers})$`);
/** What a line repeats of the one before. In prose a star is a bullet, and in Markdown a number sign starts a heading. */
const MARKERS: Record<Wraps, RegExp> = {
  markdown: toMarker(COMMENT_MARKERS),
  prose: toMarker(String.raw`${COMMENT_MARKERS}|#+|\.\\"`),
  settings: toMarker(`${COMMENT_MARKERS}|#+|!`),
  code: toMarker(String.raw`${COMMENT_MARKERS}|#+'?|\*+|'+|!|::|@?[Rr][Ee][Mm]`),
};
const MAX_MARKER_LENGTH = 8;
/** A heading, a request of roff or a comment, none of which goes on in a line without a marker. */
const ENDS_WITH_ITS_LINE = /^\s*(?:#|\/\/|;|%|-- |=+ |\.[a-z\\])/i;
const SETTING = /^[^\s:=]+\s*[:=]/;
const UNDERLINES = ["===", "---"];

const isBreak = (unit: number): boolean => unit === LINE_FEED || unit === CARRIAGE_RETURN;
const isAsciiSign = (unit: number): boolean => unit > 0x20 && unit < 0x7f;

/**
 * The wrap that starts at an offset, right after the last character of a line. Most lines of CJK text come here, so a
 * string is made only once the units have passed.
 */
export function readWrap(units: CodeUnits, start: number, wraps: Wraps): Rewrite | undefined {
  const lineEnd = skipBlanks(units, start);
  if (!isBreak(units.charCodeAt(lineEnd))) return undefined;
  const markerStart = skipBlanks(units, skipLineBreak(units, lineEnd));
  let markerEnd = markerStart;
  let end = markerStart;
  while (end < markerStart + MAX_MARKER_LENGTH && isAsciiSign(units.charCodeAt(end)))
    end = skipBlanks(units, (markerEnd = end + 1));
  if (!isWide(units.codePointAt(end) ?? 0) || !isWide(findVisibleBefore(units, start))) return undefined;

  const marker = markerEnd > markerStart ? units.slice(markerStart, markerEnd) : undefined;
  if (marker && !MARKERS[wraps].test(marker)) return undefined;
  const lineStart = findLineStart(units, start - 1);
  const readLine = (): string => units.slice(lineStart, Math.min(start, lineStart + LEAD_LENGTH));
  const goesOn = marker
    ? readLine().includes(marker.startsWith("*") ? "*" : marker)
    : !(isAsciiSign(units.charCodeAt(skipBlanks(units, lineStart))) && ENDS_WITH_ITS_LINE.test(readLine())) &&
      !(wraps === "settings" ? SETTING.test(units.slice(end, end + LEAD_LENGTH)) : isUnderlined(units, end));
  return goesOn ? { start, end, text: "" } : undefined;
}

/** Such a line is a heading. */
function isUnderlined(units: CodeUnits, offset: number): boolean {
  const next = skipLineBreak(units, findLineEnd(units, offset));
  return isAsciiSign(units.charCodeAt(next)) && UNDERLINES.includes(units.slice(next, next + 3));
}

/** The break at a line's last character: between two strings of a gettext message, or after a hyphen within a word. */
export function readContinuation(units: CodeUnits, start: number): Rewrite | undefined {
  const around = units.slice(Math.max(0, start - 1), start + 4);
  const found = /(?<=^.)"\r?\n"|(?<=^\p{L})-\r?\n(?=\p{Ll})/u.exec(around);
  return found ? { start, end: start + found[0].length, text: "" } : undefined;
}

function findVisibleBefore(units: CodeUnits, offset: number): number {
  const last = codePointBefore(units, offset);
  return isIgnorable(last) ? codePointBefore(units, offset - (last > 0xffff ? 2 : 1)) : last;
}

/** A CJK character or its punctuation. An ideographic space is not: it indents a new paragraph. */
function isWide(codePoint: number): boolean {
  return (
    charClass(codePoint) === CJK ||
    (codePoint > 0x3000 && codePoint < 0x3040) ||
    (codePoint > 0xff00 && codePoint < 0xffa0)
  );
}
