// The folded forms in which a text is indexed.
import { type CodeUnits, LINE_FEED } from "../../../kernels/code-units";
import { fold, foldCharacters, foldedForms, foldInSteps, FULL_FOLDING } from "../../../text/fold";
import { charClass, codePointBefore, isAscii, WORD } from "../../../text/tokens";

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
