import type { Document } from "../../../documents/document";
import { OCCURRENCE, PROMINENT } from "../../../kernels/inverter";
import type { FileEntry } from "../../../platform/file-entry";
import { analyzeDocument } from "../../../scoring/analysis";
import { foldCharacters, foldedForms, foldInSteps, FULL_FOLDING } from "../../../text/fold";
import { charClass, codePointBefore, isAscii, WORD } from "../../../text/tokens";
import { SegmentDraft } from "./segment-draft";

const INDEX_FOLDING = { ...FULL_FOLDING, keepAsciiCase: true };
// The ranges with symbols that fold to letters, digits or an underscore, such as ™, ℃, ㎏ and ＿.
const COMPATIBILITY_SYMBOL =
  /[\u00a8-\u00b8\u02d8-\u02dd\u0384\u0385\u1fbd-\u2bff\u309b\u309c\u3200-\u33ff\ufdfc-\ufe6f\uff3f\uffe3\u{1ccd6}-\u{1ccef}\u{1f100}-\u{1f1ff}]/gu;

/** Builds a segment from documents. */
export class SegmentBuilder {
  private readonly draft = new SegmentDraft();

  /** `setting` describes the setting that decided the document's encoding, if there was one. */
  addDocument(entry: FileEntry, document: Document, setting?: string): void {
    const { inverter, files } = this.draft;
    const forms = document.asciiBytes ? [document.asciiBytes] : indexedForms(document.text);
    const [length] = forms.map((form) => inverter.scan(form, OCCURRENCE));
    const { weight, prominentText } = analyzeDocument(document);
    if (prominentText !== "") inverter.scan(indexedForms(prominentText)[0], PROMINENT);
    inverter.finishDocument(files.length);
    const decoding = { encoding: document.encoding, doubtful: document.doubtful || undefined, setting };
    files.push({ ...entry, length, weight, decoding });
  }

  /** Remembers a file that cannot be searched, so that it is not read again until it changes. */
  addSkipped(entry: FileEntry, reason: string, setting?: string): void {
    this.draft.files.push({
      ...entry,
      length: 0,
      weight: 0,
      decoding: { encoding: "", skipped: reason, setting },
    });
  }

  finish(): Buffer {
    return this.draft.encode();
  }
}

/**
 * The folded forms of `text` to tokenize. The first is the whole text. Any others repeat the lines that can match in
 * a second way: with their combining marks not composed, or with the word boundaries that folding would remove.
 */
function indexedForms(text: string): string[] {
  if (isAscii(text)) return [text];
  const { uncomposed, composed } = foldInSteps(text, INDEX_FOLDING);
  const forms = [composed];
  if (composed !== uncomposed) forms.push(linesOnlyIn(uncomposed, composed));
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
