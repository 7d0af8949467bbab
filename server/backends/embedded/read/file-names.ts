import { FILE_NAME } from "../../../scoring/weights";
import { fold, FULL_FOLDING } from "../../../text/fold";
import { isPartBoundary } from "../../../text/identifiers";
import { charClass, WORD } from "../../../text/tokens";
import type { FileTable } from "../format/file-table";

/** No file name contains it, and no character folds to it. */
const SEPARATOR = "\0";

/** A shorter text has too few character pairs for its signature to reject most names. */
const MIN_SIGNATURE_LENGTH = 4;

/**
 * A 32-bit Bloom filter of adjacent code units. A name that contains a text has all the bits of the text's signature.
 */
function computeSignature(text: string, start: number, end: number): number {
  let bits = 0;
  for (let at = start + 1; at < end; at++)
    bits |= 1 << (Math.imul((text.charCodeAt(at - 1) << 16) | text.charCodeAt(at), 0x9e3779b1) >>> 27);
  return bits;
}

/** The folded names of a segment's files in one string, so that one native scan searches them all. */
export class FileNames {
  private readonly cased: string;
  private readonly lower: string;
  /** The offset of each name by doc id, followed by the total length. */
  private readonly starts: Int32Array;
  private readonly signatures: Int32Array;

  constructor({ paths }: FileTable) {
    const names = paths.map((path) => path.slice(path.lastIndexOf("/") + 1));
    this.cased = fold(names.join(SEPARATOR) + SEPARATOR, { ...FULL_FOLDING, keepAsciiCase: true });
    this.lower = this.cased.toLowerCase();
    this.starts = new Int32Array(paths.length + 1);
    this.signatures = new Int32Array(paths.length);
    for (let docId = 0; docId < paths.length; docId++) {
      const end = this.lower.indexOf(SEPARATOR, this.starts[docId]);
      this.starts[docId + 1] = end + 1;
      this.signatures[docId] = computeSignature(this.lower, this.starts[docId], end);
    }
  }

  /** Visits, in doc id order, every document whose name contains the folded text, and possibly others. */
  find(text: string, visit: (docId: number) => void): void {
    const { lower, starts, signatures } = this;
    if (text === "") return;
    if (text.length >= MIN_SIGNATURE_LENGTH) {
      const bits = computeSignature(text, 0, text.length);
      for (let docId = 0; docId < signatures.length; docId++)
        if ((signatures[docId] & bits) === bits) visit(docId);
      return;
    }
    for (let at = lower.indexOf(text), docId = 0; at >= 0; at = lower.indexOf(text, starts[docId + 1])) {
      while (starts[docId + 1] <= at) docId++;
      visit(docId);
    }
  }

  /** The FILE_NAME weight of the folded text's best match in a document's name; 0 if there is no match. */
  matchWeight(docId: number, text: string): number {
    const start = this.starts[docId];
    const length = this.starts[docId + 1] - 1 - start;
    if (text === "" || text.length > length) return 0;
    const name = this.lower.slice(start, start + length);
    let best = 0;
    for (let at = name.indexOf(text); at >= 0; at = name.indexOf(text, at + 1)) {
      best = Math.max(best, this.weightAt(start + at, start + at + text.length, start));
    }
    return best;
  }

  private weightAt(start: number, end: number, nameStart: number): number {
    const after = this.cased[end];
    if (start === nameStart && (after === SEPARATOR || after === ".")) return FILE_NAME.whole;
    // A match on the extension gets the lowest weight: too many files share it.
    const isExtension = after === SEPARATOR && this.cased[start - 1] === ".";
    return !isExtension && this.isBoundary(start) && this.isBoundary(end) ? FILE_NAME.part : FILE_NAME.middle;
  }

  private isBoundary(at: number): boolean {
    const before = this.cased.charCodeAt(at - 1) || 0;
    const unit = this.cased.charCodeAt(at);
    if (charClass(before) !== WORD || charClass(unit) !== WORD || before === 0x5f || unit === 0x5f)
      return true;
    return isPartBoundary(before, unit, this.cased.charCodeAt(at + 1));
  }
}
