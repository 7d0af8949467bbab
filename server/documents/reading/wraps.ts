// Tells a hard wrap from the end of a paragraph. CJK text has no spaces, so a wrap may fall within a word, and a reader
// sees nothing in its place.
import type { CodeUnits } from "../../kernels/code-units";
import { isIgnorable } from "../../text/ignorables";
import { charClass, CJK, codePointBefore } from "../../text/tokens";
import { findLineStart } from "../lines";
import type { Conventions } from "./conventions";
import type { Rewrite } from "./escapes";

type Wraps = NonNullable<Conventions["wraps"]>;

/** The most that is read of a line's start: its indentation, its marker and a setting's name. */
const LEAD_LENGTH = 160;

const COMMENT_MARKERS = String.raw`//[/!]?|--+|;+|%+|>(?: ?>)*`;
/** A line break with the blanks around it, and the marker that the next line repeats. */
const toGap = (markers: string): RegExp =>
  new RegExp(String.raw`^[ \t]*(?:\r\n?|\n)[ \t]*(?:(${markers})[ \t]*)?`);
// In prose a star is a bullet, and in Markdown a number sign starts a heading.
const GAPS: Record<Wraps, RegExp> = {
  markdown: toGap(COMMENT_MARKERS),
  prose: toGap(String.raw`${COMMENT_MARKERS}|#+|\.\\"`),
  settings: toGap(`${COMMENT_MARKERS}|#+|!`),
  code: toGap(String.raw`${COMMENT_MARKERS}|#+'?|\*+|'+|!|::|@?[Rr][Ee][Mm] `),
};
/** A heading, a request of roff or a comment, none of which goes on in a line without a marker. */
const ENDS_WITH_ITS_LINE = /^\s*(?:#|\/\/|;|%|-- |=+ |\.[a-z\\])/i;
const SETTING = /^[^\s:=]+\s*[:=]/;
/** A line that a row of signs underlines is a heading. */
const UNDERLINED = /^[^\r\n]*(?:\r\n?|\n)(?:={3}|-{3})/;

/** The wrap that starts at an offset, right after the last character of a line. */
export function readWrap(units: CodeUnits, start: number, wraps: Wraps): Rewrite | undefined {
  const ahead = units.slice(start, start + 2 * LEAD_LENGTH);
  const gap = GAPS[wraps].exec(ahead);
  if (!gap) return undefined;
  const end = start + gap[0].length;
  if (!isWide(findVisibleBefore(units, start)) || !isWide(units.codePointAt(end) ?? 0)) return undefined;

  const lineStart = findLineStart(units, start - 1);
  const line = units.slice(lineStart, Math.min(start, lineStart + LEAD_LENGTH));
  const nextLine = ahead.slice(gap[0].length);
  const marker = gap.at(1);
  const goesOn = marker
    ? line.includes(marker.startsWith("*") ? "*" : marker)
    : !ENDS_WITH_ITS_LINE.test(line) && !(wraps === "settings" ? SETTING : UNDERLINED).test(nextLine);
  return goesOn ? { start, end, text: "" } : undefined;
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
