import { CJK, classOf, SPACE, WORD } from "../../../text/characters";
import { EMPTY_ATOM } from "../format/atoms";
import { gramKey } from "../format/keys";
import { ALONE, JOINED, LISTS_PER_TERM, type SegmentDraft } from "./segment-draft";
import { READ_AHEAD, viewOf } from "./term-table";
import { USE, UseCounts } from "./use-counts";

const NOT_ASCII = 0;
const BYTE_CLASSES = Uint8Array.from({ length: 256 }, (_, byte) => (byte < 0x80 ? classOf(byte) : NOT_ASCII));
const LINE_FEED = 0x0a;

/**
 * Counts the tokens of one file at a time. It splits as text/tokens.ts does, but on UTF-8 bytes and with no string or
 * object per token, because every byte of a workspace passes through here.
 */
export class TextScanner {
  private readonly terms = new UseCounts();
  private readonly joined = new UseCounts();
  private readonly grams = new UseCounts();
  /** The term of each token that is one ASCII character, or 0 until it is seen: a third of all tokens in code. */
  private readonly singles = new Int32Array(0x80);
  private bytes = Buffer.alloc(0);
  private view = viewOf(this.bytes);

  constructor(private readonly draft: SegmentDraft) {}

  /** Adds `count` (USE or MARK) for each token of folded text. Returns how many words and CJK characters it has. */
  scan(text: string | Buffer, count: number): number {
    const size = Buffer.byteLength(text);
    if (size + READ_AHEAD > this.bytes.length) {
      this.bytes = Buffer.allocUnsafeSlow(size + (size >> 2) + 1024);
      this.view = viewOf(this.bytes);
    }
    if (typeof text === "string") this.bytes.write(text);
    else text.copy(this.bytes);
    // Ends the last token, so that the inner loops need not watch for the end.
    this.bytes[size] = LINE_FEED;
    return this.scanBytes(size, count);
  }

  /** Ends a file: its counts become postings. */
  finishFile(file: number): void {
    const { draft, terms, joined } = this;
    draft.splitNewTerms();
    const starts = draft.pieceStarts.values;
    const pieces = draft.pieces.values;
    let compoundUses = 0;
    for (let index = 0; index < terms.touched.length; index++) {
      const id = terms.touched.values[index];
      const count = terms.counts[id];
      if (count < USE || starts[id] === starts[id + 1]) continue;
      compoundUses += count >> 1;
      for (let at = starts[id]; at < starts[id + 1]; at++)
        if (pieces[at] !== EMPTY_ATOM) joined.add(pieces[at], count);
    }
    if (compoundUses > 0) joined.add(EMPTY_ATOM, compoundUses * USE);
    terms.drain(file, draft.termPostings, LISTS_PER_TERM, ALONE);
    joined.drain(file, draft.termPostings, LISTS_PER_TERM, JOINED);
    this.grams.drain(file, draft.gramPostings, 1, 0);
  }

  private scanBytes(size: number, count: number): number {
    const { bytes, view, singles, terms } = this;
    const table = this.draft.terms;
    const classes = BYTE_CLASSES;
    let length = 0;
    for (let at = 0; at < size;) {
      let kind = classes[bytes[at]];
      if (kind === SPACE) {
        at++;
        continue;
      }
      const start = at;
      if (kind !== NOT_ASCII) while (classes[bytes[++at]] === kind);
      if (bytes[at] >= 0x80) {
        if (at === start) kind = classOf(codePointAt(bytes, at));
        at = endOfRun(bytes, at, kind, size);
        if (kind === CJK) length += this.countGrams(start, at, count);
        if (kind === CJK || kind === SPACE) continue;
      }
      if (kind === WORD) length++;
      terms.add(
        at - start === 1
          ? (singles[bytes[start]] ||= table.idOf(view, start, at))
          : table.idOf(view, start, at),
        count,
      );
    }
    return length;
  }

  private countGrams(start: number, end: number, count: number): number {
    const { bytes, grams } = this;
    const table = this.draft.grams;
    let characters = 0;
    for (let at = start, previous = 0; at < end; at += widthOf(bytes[at]), characters++) {
      const character = codePointAt(bytes, at);
      grams.add(table.idOf(gramKey(character, 0)), count);
      if (previous !== 0) grams.add(table.idOf(gramKey(previous, character)), count);
      previous = character;
    }
    return characters;
  }
}

function widthOf(lead: number): number {
  return lead < 0x80 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

function codePointAt(bytes: Uint8Array, at: number): number {
  const width = widthOf(bytes[at]);
  if (width === 1) return bytes[at];
  let codePoint = bytes[at] & (0x7f >> width);
  for (let next = 1; next < width; next++) codePoint = (codePoint << 6) | (bytes[at + next] & 0x3f);
  return codePoint;
}

function endOfRun(bytes: Uint8Array, at: number, kind: number, size: number): number {
  while (at < size && classOf(codePointAt(bytes, at)) === kind) at += widthOf(bytes[at]);
  return at;
}
