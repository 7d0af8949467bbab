// The folded forms in which a text is indexed.
import type { Reading } from "../../../documents/reading/reading";
import { type CodeUnits, LINE_FEED } from "../../../kernels/code-units";
import { fold, foldCharacters, foldedForms, foldInSteps, FULL_FOLDING } from "../../../text/fold";
import { charClass, CJK, codePointBefore, isAscii, SPACE, WORD } from "../../../text/tokens";

const INDEX_FOLDING = { ...FULL_FOLDING, keepAsciiCase: true };
// The ranges with symbols that fold to letters, digits or an underscore, such as ™, ℃, ㎏ and ＿.
const COMPATIBILITY_SYMBOL =
  /[\u00a8-\u00b8\u02d8-\u02dd\u0384\u0385\u1fbd-\u2bff\u309b\u309c\u3200-\u33ff\ufdfc-\ufe6f\uff3f\uffe3\u{1ccd6}-\u{1ccef}\u{1f100}-\u{1f1ff}]/gu;

/** A text is folded in pieces of whole lines and about this length, so that no copy of all of it is made. */
const PIECE_LENGTH = 1 << 14;

interface IndexedForm {
  text: string;
  /** It has lines that an earlier form has had, folded in another way. */
  isRepeat: boolean;
}

export function foldForIndex(text: string): string {
  return fold(text, INDEX_FOLDING);
}

/**
 * The whole text, in pieces, and then the lines that can match in a second way: with their combining marks not
 * composed, or with the word boundaries that folding would remove.
 */
export function* listIndexedForms(text: CodeUnits): Generator<IndexedForm> {
  const uncomposedLines: string[] = [];
  const spacedLines: string[] = [];
  for (let from = 0, to = 0; from < text.length; from = to) {
    to = text.array.indexOf(LINE_FEED, from + PIECE_LENGTH) + 1 || text.length;
    const piece = text.slice(from, to);
    if (isAscii(piece)) {
      yield { text: piece, isRepeat: false };
      continue;
    }
    const { uncomposed, composed } = foldInSteps(piece, INDEX_FOLDING);
    yield { text: composed, isRepeat: false };
    if (composed !== uncomposed) uncomposedLines.push(linesOnlyIn(uncomposed, composed));
    const spaced = piece.replace(COMPATIBILITY_SYMBOL, keepBoundaries);
    if (spaced.length !== piece.length) spacedLines.push(linesOnlyIn(spaced, piece));
  }
  const spacedForms = spacedLines.length > 0 ? foldedForms(spacedLines.join("\n"), INDEX_FOLDING) : [];
  for (const repeated of uncomposedLines.concat(spacedForms)) yield { text: repeated, isRepeat: true };
}

/**
 * The parts of a reading that differ from the text as written, each on a line. They reach as far as the tokens and
 * grams that the difference changes, and no further, so that other terms are not counted twice.
 */
export function excerptChanges({ units, map }: Reading): string {
  const excerpts: string[] = [];
  let [start, end] = [0, 0];
  for (const { viewStart, viewEnd } of map.listPieces()) {
    if (viewEnd < end && !isComposing(units.codePointAt(viewStart))) continue;
    const from = findExcerptStart(units, viewStart, end);
    if (from > end) {
      excerpts.push(units.slice(start, end));
      start = from;
    }
    end = findExcerptEnd(units, Math.max(end, viewEnd));
  }
  return [...excerpts, units.slice(start, end)].join("\n");
}

const countUnits = (codePoint: number): number => (codePoint > 0xffff ? 2 : 1);

/** A voicing mark, or a Hangul vowel or final, which folding joins to the character before it. */
function isComposing(codePoint = 0): boolean {
  return (codePoint >= 0x1160 && codePoint < 0x1200) || [0x3099, 0x309a, 0xff9e, 0xff9f].includes(codePoint);
}

const isCjkBase = (codePoint: number): boolean => charClass(codePoint) === CJK && !isComposing(codePoint);

function findExcerptStart(units: CodeUnits, offset: number, limit: number): number {
  let at = offset;
  // A mark changes the character before it, and so that one's gram with its own neighbour.
  for (let bases = isComposing(units.codePointAt(offset)) ? 2 : 1; bases > 0 && at > limit;) {
    const codePoint = codePointBefore(units, at);
    if (charClass(codePoint) === SPACE) break;
    at -= countUnits(codePoint);
    if (isCjkBase(codePoint)) bases--;
  }
  return at;
}

function findExcerptEnd(units: CodeUnits, offset: number): number {
  for (let at = offset, hasBase = false; ;) {
    const codePoint = units.codePointAt(at) ?? 0x20;
    if (charClass(codePoint) === SPACE || (hasBase && !isComposing(codePoint))) return at;
    hasBase ||= isCjkBase(codePoint);
    at += countUnits(codePoint);
  }
}

const spacedSymbols = new Map<string, string>();

/** Puts spaces around a symbol that would otherwise join its neighbours when folded. */
function keepBoundaries(symbol: string): string {
  let spaced = spacedSymbols.get(symbol);
  if (spaced === undefined)
    spacedSymbols.set(symbol, (spaced = shiftsBoundary(symbol) ? ` ${symbol} ` : symbol));
  return spaced;
}

function shiftsBoundary(character: string): boolean {
  const folded = foldCharacters(character, INDEX_FOLDING);
  const isWord = (codePoint = 0): boolean => charClass(codePoint) === WORD;
  return (
    !isWord(character.codePointAt(0)) &&
    (isWord(folded.codePointAt(0)) || isWord(codePointBefore(folded, folded.length)))
  );
}

function linesOnlyIn(text: string, other: string): string {
  const otherLines = other.split("\n");
  return text
    .split("\n")
    .filter((line, index) => line !== otherLines[index])
    .join("\n");
}
