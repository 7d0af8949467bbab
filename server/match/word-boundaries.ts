// Word boundaries. Between two Han characters the segmenter decides, between other CJK characters `Intl.Segmenter`,
// and elsewhere the character classes.
import { foldCharacters, FULL_FOLDING } from "../text/fold";
import { isPartBoundary } from "../text/identifiers";
import type { Segmenter } from "../text/segmenter/segmenter";
import { CJK, charClass, codePointBefore, type Text, WORD } from "../text/tokens";

/** This many characters on each side are enough for a segmenter to cut as it would with the whole sentence. */
const CONTEXT_LENGTH = 8;
const HAN_BEFORE = new RegExp(`\\p{sc=Han}{0,${CONTEXT_LENGTH}}$`, "u");
const HAN_AFTER = new RegExp(`^\\p{sc=Han}{0,${CONTEXT_LENGTH}}`, "u");

/** The segmenter, or a stand-in for it on another thread. */
export type WordCutter = Pick<Segmenter, "prepare" | "cut">;

let wordSegmenter: Intl.Segmenter | undefined;

export function segmentWords(text: string): Intl.Segments {
  return (wordSegmenter ??= new Intl.Segmenter("ja", { granularity: "word" })).segment(text);
}

/** A run of Han text, folded for jieba, and the range within it that is being examined. */
export interface HanRun {
  run: string;
  start: number;
  end: number;
}

/** Returns a range of Han text, which may be empty, with its Han context on both sides. */
export function findHanRunAround(text: Text, start: number, end: number): HanRun {
  const [before, piece, after] = [
    HAN_BEFORE.exec(text.slice(Math.max(0, start - CONTEXT_LENGTH), start))?.[0] ?? "",
    text.slice(start, end),
    HAN_AFTER.exec(text.slice(end, end + CONTEXT_LENGTH))?.[0] ?? "",
  ].map((part) => foldCharacters(part, FULL_FOLDING));
  return { run: before + piece + after, start: before.length, end: before.length + piece.length };
}

/** The offsets in a run at which words start or end. */
export function findWordBoundaries(run: string, segmenter: WordCutter): number[] {
  let offset = 0;
  return [0, ...segmenter.cut(run).map((word) => (offset += word.length))];
}

/** Returns the run to segment for a boundary check at `offset`, if that lies between two Han characters. */
export function findHanRunAt(text: Text, offset: number): HanRun | undefined {
  if (!isBetween(CJK, text, offset)) return undefined;
  const around = findHanRunAround(text, offset, offset);
  return around.start > 0 && around.start < around.run.length ? around : undefined;
}

/** Whether `Intl.Segmenter` starts a word at `offset`. */
export function isSegmentStart(text: Text, offset: number): boolean {
  const from = Math.max(0, offset - 2 * CONTEXT_LENGTH);
  return (
    segmentWords(text.slice(from, offset + 2 * CONTEXT_LENGTH)).containing(offset - from)?.index ===
    offset - from
  );
}

export function isBetween(kind: number, text: Text, offset: number): boolean {
  return (
    charClass(codePointBefore(text, offset)) === kind && charClass(text.codePointAt(offset) ?? 0x20) === kind
  );
}

/** Returns the end of the run of characters that starts at `offset` and that `belongs` accepts, up to `limit`. */
export function findRunEnd(
  text: Text,
  offset: number,
  belongs: (codePoint: number) => boolean,
  limit = text.length,
): number {
  let at = offset;
  for (let codePoint; at < limit && (codePoint = text.codePointAt(at)) !== undefined && belongs(codePoint);)
    at += codePoint > 0xffff ? 2 : 1;
  return at;
}

/** Returns the start of the run of characters that ends at `offset` and that `belongs` accepts. */
export function findRunStart(text: Text, offset: number, belongs: (codePoint: number) => boolean): number {
  let at = offset;
  for (let codePoint; at > 0 && belongs((codePoint = codePointBefore(text, at)));)
    at -= codePoint > 0xffff ? 2 : 1;
  return at;
}

export const isWordCharacter = (codePoint: number): boolean => charClass(codePoint) === WORD;

const isLetter = (unit: number): boolean => unit > 0 && unit !== 0x5f && isWordCharacter(unit);

/** Whether `offset` lies within no word, or between two parts of an identifier. */
export function isPartEdge(text: Text, offset: number): boolean {
  const before = text.charCodeAt(offset - 1);
  const unit = text.charCodeAt(offset);
  return !isLetter(before) || !isLetter(unit) || isPartBoundary(before, unit, text.charCodeAt(offset + 1));
}
