import { LINE_FEED } from "./code-units";
import { instantiate, type KernelExports } from "./instantiate";

/** A count is tf << 1 | prominent. These are the increments for one occurrence, and for marking a term prominent. */
export const OCCURRENCE = 2;
export const PROMINENT = 1;

/** A posting list in the kernel's memory. */
export type ListAddress = number;

/** Each dictionary's sections, as backends/embedded/format/blocks.ts lays them out. */
type Dictionaries = Record<"atoms" | "compounds" | "trigrams" | "grams", Buffer[]>;

interface InvertKernel extends KernelExports {
  reset(): void;
  reserveText(size: number): number;
  scanText(size: number, increment: number): number;
  finishDocument(docId: number): void;
  internTerm(start: number, length: number): ListAddress;
  internPiece(atom: ListAddress): ListAddress;
  internGram(first: number, second: number): ListAddress;
  appendPosting(list: ListAddress, docId: number, count: number): void;
  encodeDictionaries(): number;
}

/** A text passes through the kernel in pieces of this length, so it is never copied whole and stays in the CPU's cache. */
const PIECE_LENGTH = 1 << 15;
const MAX_BYTES_PER_UNIT = 3;
const SECTIONS_PER_DICTIONARY = 4;

function throwOutOfMemory(): never {
  throw new RangeError("out of memory");
}

/**
 * Builds the inverted index of a segment in assembly/invert.kernel.ts. Doc ids must ascend, and be below 2^19. When the
 * kernel runs out of memory a method throws, and the inverter cannot be used again.
 */
export class Inverter {
  private readonly kernel: InvertKernel;
  private view = Buffer.alloc(0);

  /** `classify` gives the class of a character beyond ASCII. */
  constructor(classify: (codePoint: number) => number) {
    this.kernel = instantiate("invert", { host: { classify, throwOutOfMemory } }) as InvertKernel;
    this.reset();
  }

  /** The memory that it holds, which never shrinks. */
  get byteLength(): number {
    return this.memory.length;
  }

  reset(): void {
    this.kernel.reset();
  }

  /**
   * Adds `increment` to the count of each token of a folded text, which is ASCII if it is given as bytes. Returns its
   * length in words and CJK characters.
   */
  scan(text: string | Uint8Array, increment: typeof OCCURRENCE | typeof PROMINENT): number {
    let length = 0;
    for (let from = 0, to = -1; to < text.length; from = to) {
      to = Math.min(text.length, from + PIECE_LENGTH);
      const start = this.reserve(MAX_BYTES_PER_UNIT * (to - from + 1) + 1);
      const { memory } = this;
      let size = to - from;
      if (typeof text === "string") {
        if ((text.codePointAt(to - 1) ?? 0) > 0xffff) to++;
        size = memory.write(text.slice(from, to), start, MAX_BYTES_PER_UNIT * (to - from));
      } else memory.set(size === text.length ? text : text.subarray(from, to), start);
      // White space ends the last token.
      if (to === text.length) memory[start + size++] = LINE_FEED;
      length += this.kernel.scanText(size, increment);
    }
    return length;
  }

  /** Turns the counts since the last call into postings. */
  finishDocument(docId: number): void {
    this.kernel.finishDocument(docId);
  }

  /** The list of the documents where the term, in UTF-8, is a whole token. */
  internTerm(bytes: Uint8Array, start: number, end: number): ListAddress {
    const address = this.reserve(end - start);
    const { memory } = this;
    for (let at = start; at < end; at++) memory[address + at - start] = bytes[at];
    return this.kernel.internTerm(address, end - start);
  }

  /** The list of the documents where the atom is a piece of a compound. */
  internPiece(bytes: Uint8Array, start: number, end: number): ListAddress {
    return this.kernel.internPiece(this.internTerm(bytes, start, end));
  }

  internGram(first: number, second: number): ListAddress {
    return this.kernel.internGram(first, second);
  }

  appendPosting(list: ListAddress, docId: number, tf: number, prominent: number): void {
    this.kernel.appendPosting(list, docId, OCCURRENCE * tf + prominent);
  }

  /** Ends the index. The sections are views of the kernel's memory, valid until `reset`. */
  encode(): Dictionaries {
    let bounds = this.kernel.encodeDictionaries() >>> 0;
    const { memory } = this;
    const nextBound = (): number => memory.readUInt32LE((bounds += 4) - 4);
    const nextDictionary = (): Buffer[] =>
      Array.from({ length: SECTIONS_PER_DICTIONARY }, () => memory.subarray(nextBound(), nextBound()));
    return {
      atoms: nextDictionary(),
      compounds: nextDictionary(),
      trigrams: nextDictionary(),
      grams: nextDictionary(),
    };
  }

  /** Growing the memory empties every view of it. */
  private get memory(): Buffer {
    return this.view.length > 0 ? this.view : (this.view = Buffer.from(this.kernel.memory.buffer));
  }

  private reserve(size: number): number {
    return this.kernel.reserveText(size) >>> 0;
  }
}
