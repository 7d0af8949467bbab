import { charClass, codePointBefore, isAscii, WORD } from "../../../text/characters";
import { foldCharacters, foldedForms, foldInSteps, FULL_FOLDING } from "../../../text/fold";

const INDEX_FOLDING = { ...FULL_FOLDING, keepAsciiCase: true };
// Where the symbols lie that fold to letters, digits or an underscore, such as ™, ℃, ㎏ and ＿.
const COMPATIBILITY_SYMBOL =
  /[\u00a8-\u00b8\u02d8-\u02dd\u0384\u0385\u1fbd-\u2bff\u309b\u309c\u3200-\u33ff\ufdfc-\ufe6f\uff3f\uffe3\u{1ccd6}-\u{1ccef}\u{1f100}-\u{1f1ff}]/gu;

/**
 * The folded texts whose tokens stand for `text` in the index. The first is the text itself. Any others repeat
 * lines that can be matched in a second way: before their marks are composed, or with the word boundaries that
 * folding would remove.
 */
export function indexedForms(text: string): string[] {
  if (isAscii(text)) return [text];
  const { loose, composed } = foldInSteps(text, INDEX_FOLDING);
  const forms = [composed];
  if (composed !== loose) forms.push(linesOnlyIn(loose, composed));
  const spaced = text.replace(COMPATIBILITY_SYMBOL, (character) =>
    shiftsBoundary(character) ? ` ${character} ` : character,
  );
  if (spaced.length !== text.length) forms.push(...foldedForms(linesOnlyIn(spaced, text), INDEX_FOLDING));
  return forms;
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
