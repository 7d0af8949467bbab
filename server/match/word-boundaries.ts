import { CJK, charClass, codePointBefore, WORD } from "../text/characters";
import { foldCharacters, FULL_FOLDING } from "../text/fold";
import type { Segmenter } from "../text/segmenter/segmenter";

/** Characters on each side that are enough for a segmenter to cut as it would the whole sentence. */
const CONTEXT_LENGTH = 8;
const HAN_BEFORE = new RegExp(`\\p{sc=Han}{0,${CONTEXT_LENGTH}}$`, "u");
const HAN_AFTER = new RegExp(`^\\p{sc=Han}{0,${CONTEXT_LENGTH}}`, "u");

let wordSegmenter: Intl.Segmenter | undefined;

export function segmentWords(text: string): Intl.Segments {
  return (wordSegmenter ??= new Intl.Segmenter("ja", { granularity: "word" })).segment(text);
}

/** A stretch of Han text, folded as jieba wants it, and where the piece in question lies in it. */
export interface HanRun {
  run: string;
  start: number;
  end: number;
}

/** The Han text around a piece of Han text, or around a point. */
export function findHanRunAround(text: string, start: number, end: number): HanRun {
  const [before, piece, after] = [
    HAN_BEFORE.exec(text.slice(Math.max(0, start - CONTEXT_LENGTH), start))?.[0] ?? "",
    text.slice(start, end),
    HAN_AFTER.exec(text.slice(end, end + CONTEXT_LENGTH))?.[0] ?? "",
  ].map((part) => foldCharacters(part, FULL_FOLDING));
  return { run: before + piece + after, start: before.length, end: before.length + piece.length };
}

/** The offsets in a run at which words start or end. */
export function findWordBoundaries(run: string, segmenter: Segmenter): number[] {
  let offset = 0;
  return [0, ...segmenter.cut(run).map((word) => (offset += word.length))];
}

/** The run that decides whether `offset` is a word's edge, if it lies between two Han characters. */
export function findHanRunAt(text: string, offset: number): HanRun | undefined {
  if (!isBetween(CJK, text, offset)) return undefined;
  const around = findHanRunAround(text, offset, offset);
  return around.start > 0 && around.start < around.run.length ? around : undefined;
}

/** Whether a word may start or end at `offset`. The segmenter should be prepared for `findHanRunAt` there. */
export function isWordBoundary(text: string, offset: number, segmenter: Segmenter): boolean {
  if (!isBetween(CJK, text, offset)) return !isBetween(WORD, text, offset);
  const han = findHanRunAt(text, offset);
  if (han) return findWordBoundaries(han.run, segmenter).includes(han.start);
  const from = Math.max(0, offset - 2 * CONTEXT_LENGTH);
  return (
    segmentWords(text.slice(from, offset + 2 * CONTEXT_LENGTH)).containing(offset - from)?.index ===
    offset - from
  );
}

export function isBetween(kind: number, text: string, offset: number): boolean {
  return (
    charClass(codePointBefore(text, offset)) === kind && charClass(text.codePointAt(offset) ?? 0x20) === kind
  );
}

/** The end of the run, from `offset` on, of characters that `belongs` accepts. */
export function findRunEnd(text: string, offset: number, belongs: (codePoint: number) => boolean): number {
  let at = offset;
  for (let codePoint; (codePoint = text.codePointAt(at)) !== undefined && belongs(codePoint);)
    at += codePoint > 0xffff ? 2 : 1;
  return at;
}

/** The start of such a run that ends at `offset`. */
export function findRunStart(text: string, offset: number, belongs: (codePoint: number) => boolean): number {
  let at = offset;
  for (let codePoint; at > 0 && belongs((codePoint = codePointBefore(text, at)));)
    at -= codePoint > 0xffff ? 2 : 1;
  return at;
}

export const isWordCharacter = (codePoint: number): boolean => charClass(codePoint) === WORD;
