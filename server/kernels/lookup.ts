// The typed face of assembly/lookup.kernel.ts. What it makes lives in the kernel's arena, and is named by its address
// until the arena is released.
import { instantiate, type KernelExports } from "./instantiate";

type Address<Kind extends string> = number & { readonly kind: Kind };
export type Pattern = Address<"pattern">;
export type Choices = Address<"choices">;
export type DocSet = Address<"doc set">;
/** Ascending doc ids, each with a value: a term's stats there, or how a text lies in the file's name. */
export type List = Address<"list">;
type None = 0;

/** The fits as the kernel numbers them, from worst to best. */
export const FIT_RANK = { middle: 1, start: 2, part: 3, relatedPart: 4, whole: 5 } as const;
export const NAME_RANK = { middle: 1, part: 2, whole: 3 } as const;

const FIT_BITS = 5;
const toRank = (unary: number): number => 32 - Math.clz32(unary & ((1 << FIT_BITS) - 1));

/** A term's stats in a document. A rank of 0 means that there is no such occurrence. */
export function unpackStats(stats: number): { weightedTf: number; fitRank: number; prominentRank: number } {
  return {
    weightedTf: stats >> (2 * FIT_BITS),
    fitRank: toRank(stats),
    prominentRank: toRank(stats >> FIT_BITS),
  };
}

/** Whether all of a word is prominent. A fit has a bit for itself, and no worse fit has that bit. */
export function isWholeProminent(stats: number): boolean {
  return (stats & (1 << (FIT_BITS + FIT_RANK.whole - 1))) !== 0;
}

/** `entries` is a copy of a list: doc ids and values in turn. Returns 0 if the document is not among them. */
export function findEntryValue(entries: Int32Array, docId: number): number {
  let low = 0;
  for (let high = entries.length >> 1; high - low > 1;) {
    const middle = (low + high) >> 1;
    if (entries[2 * middle] <= docId) low = middle;
    else high = middle;
  }
  return entries.at(2 * low) === docId ? entries[2 * low + 1] : 0;
}

/** A callback must not call the kernel. It may throw, which leaves only the page cache fit for further use. */
export interface LookupHost {
  /** Reads bytes of the current segment into `target` at `offset`. The kernel verifies them. */
  readSegment(start: number, size: number, target: Uint8Array, offset: number): void;
  /** Must throw: a page of the current segment has a wrong checksum. */
  rejectPage(page: number): never;
  /** The rank of the fit that a word or part has for the search under way; 0 for none. */
  judgeWord(word: string): number;
  /** Returns the least document frequency that is still of interest. */
  collectWord(word: string, docFrequency: number): number;
  isWordCharacter(codePoint: number): boolean;
}

/** Each `add…` sums postings of the current segment for `takePostings`, and each `collect…` lists its words. */
interface LookupExports extends KernelExports {
  allocate(size: number): number;
  markArena(): number;
  releaseArena(mark: number): void;

  createCache(frameCount: number): void;
  limitRing(kind: number, firstFrame: number, frameCount: number): void;
  enterSegment(address: number): void;
  hasSegmentDocs(list: List): number;
  prefetch(kind: number): void;
  setFitWeight(rank: number, weight: number): void;
  setDocuments(maxDoc: number, weights: number, lengthNorms: number, roles: number): void;
  setFileNames(names: number, signatures: number): void;
  prepareCompounds(maxAtoms: number): void;

  addAtoms(pattern: Pattern, isSymbol: boolean, isWholeToken: boolean): void;
  addUnderscores(): void;
  addCompounds(pieces: number, count: number, ends: boolean): void;
  addGrams(firsts: Choices, seconds: Choices | None, fitRank: number): void;
  addChains(choices: number, count: number): void;
  addNearAtoms(word: Pattern, pattern: Pattern, edits: number): void;
  addSpelledAtom(pattern: Pattern, spelled: Pattern): void;
  beginStem(maxFormLength: number): void;
  addStemForms(pattern: Pattern, atStart: Pattern | None): void;
  takePostings(among: List | None): List;
  intersectPostings(left: List, right: List, needsBothProminent: boolean): List;
  unitePostings(left: List, right: List): List;

  beginWords(): void;
  collectAtoms(pattern: Pattern): void;
  collectCompounds(pieces: number, count: number): void;
  collectGrams(firsts: Choices, seconds: Choices | None): void;
  collectNearAtoms(word: Pattern, pattern: Pattern, firstLetter: Pattern, edits: number): void;
  hasGrams(fromCodePoint: number, toCodePoint: number): number;

  markLive(): DocSet;
  markListed(list: List, minValue: number): DocSet;
  combineSets(left: DocSet, right: DocSet, operation: number): DocSet;
  countSet(set: DocSet): number;
  listSet(set: DocSet): number;

  matchFileNames(pattern: Pattern, signature: number, docs: DocSet): List;
  beginScores(docs: DocSet, initialScore: number): void;
  addTermScores(
    postings: List,
    termWeight: number,
    prominencePerSquare: number,
    normScale: number,
    normShift: number,
  ): List;
  addNameScores(matches: List, middle: number, part: number, whole: number): void;
  finishScores(docIds: number, weightsByRole: number): number;

  selectGreatest(keys: number, count: number, wanted: number, slots: number): number;
  sortByKey(keys: number, slots: number, count: number): number;
}

const SET_OPERATION = { and: 0, or: 1, andNot: 2 };
const PATTERN_HEADER_BYTES = 12;
const LIST_HEADER_BYTES = 8;

export class LookupKernel {
  readonly exports: LookupExports;
  private byteView = Buffer.alloc(0);
  private intView = new Int32Array(0);

  constructor(host: LookupHost) {
    const spell = (start: number, end: number): string => this.bytes.toString("utf8", start, end);
    this.exports = instantiate("lookup", {
      host: {
        readSegment: (start: number, size: number, address: number) =>
          host.readSegment(start, size, this.bytes, address),
        rejectPage: (page: number) => host.rejectPage(page),
        judgeWord: (start: number, end: number) => host.judgeWord(spell(start, end)),
        collectWord: (start: number, end: number, docFrequency: number) =>
          host.collectWord(spell(start, end), docFrequency),
        collectGram: (first: number, second: number, docFrequency: number) =>
          host.collectWord(
            second ? String.fromCodePoint(first, second) : String.fromCodePoint(first),
            docFrequency,
          ),
        isWordCharacter: (codePoint: number) => host.isWordCharacter(codePoint),
      },
    }) as LookupExports;
  }

  /** All of the kernel's memory. Any call of the kernel may detach it. */
  get bytes(): Buffer {
    if (this.byteView.length === 0) this.byteView = Buffer.from(this.exports.memory.buffer);
    return this.byteView;
  }

  private get ints(): Int32Array {
    if (this.intView.length === 0) this.intView = new Int32Array(this.exports.memory.buffer);
    return this.intView;
  }

  /** Copies arrays into the arena, end to end. */
  write(...arrays: ArrayBufferView[]): number {
    const address = this.exports.allocate(arrays.reduce((size, array) => size + array.byteLength, 0));
    let at = address;
    for (const { buffer, byteOffset, byteLength } of arrays) {
      this.bytes.set(new Uint8Array(buffer, byteOffset, byteLength), at);
      at += byteLength;
    }
    return address;
  }

  writeInts(values: number[]): number {
    const address = this.exports.allocate(4 * values.length);
    this.ints.set(values, address >> 2);
    return address;
  }

  /** A text of more than `maxBytes` is cut there, and its end is then not anchored. */
  writePattern(text: string, starts: boolean, ends: boolean, maxBytes = Infinity): Pattern {
    const address = this.exports.allocate(PATTERN_HEADER_BYTES + 3 * text.length);
    const length = this.bytes.write(text, address + PATTERN_HEADER_BYTES);
    this.ints.set(
      [Math.min(length, maxBytes), Number(starts), Number(ends && length <= maxBytes)],
      address >> 2,
    );
    return address as Pattern;
  }

  /** The distinct characters: ascending, unless they are to stay in the order given. */
  writeChoices(characters: string, keepsOrder = false): Choices {
    const distinct = new Set<number>();
    for (const character of characters) distinct.add(character.codePointAt(0) ?? 0);
    const address = this.writeInts([distinct.size, ...distinct]);
    if (!keepsOrder && distinct.size > 1) this.viewInts(address + 4, distinct.size).sort();
    return address as Choices;
  }

  /** Any call of the kernel may detach the view. */
  viewInts(address: number, count: number): Int32Array {
    return new Int32Array(this.ints.buffer, address, count);
  }

  copyFloats(address: number, count: number): Float64Array {
    return new Float64Array(this.ints.buffer, address, count).slice();
  }

  getLength(list: List): number {
    return this.ints[list >> 2];
  }

  /** Doc ids and values in turn. Any call of the kernel may detach the view. */
  viewEntries(list: List): Int32Array {
    return this.viewInts(list + LIST_HEADER_BYTES, 2 * this.getLength(list));
  }

  intersect(left: DocSet, right: DocSet): DocSet {
    return this.exports.combineSets(left, right, SET_OPERATION.and);
  }

  unite(left: DocSet, right: DocSet): DocSet {
    return this.exports.combineSets(left, right, SET_OPERATION.or);
  }

  subtract(left: DocSet, right: DocSet): DocSet {
    return this.exports.combineSets(left, right, SET_OPERATION.andNot);
  }

  createEmptySet(): DocSet {
    const live = this.exports.markLive();
    return this.subtract(live, live);
  }

  filter(docs: DocSet, accepts: (docId: number) => boolean): DocSet {
    const kept = this.createEmptySet();
    const docIds = this.viewInts(this.exports.listSet(docs), this.exports.countSet(docs));
    const { ints } = this;
    for (let at = 0; at < docIds.length; at++)
      if (accepts(docIds[at])) ints[(kept >> 2) + (docIds[at] >> 5)] |= 1 << docIds[at];
    return kept;
  }

  /** The indexes of the `wanted` greatest keys and of any that tie with those, by falling key and then by index. */
  orderGreatest(keys: Float64Array, wanted: number): Int32Array {
    const address = this.write(keys);
    const slots = this.exports.allocate(4 * keys.length);
    const count = this.exports.selectGreatest(address, keys.length, wanted, slots);
    return this.viewInts(this.exports.sortByKey(address, slots, count), count).slice();
  }

  /** Sorts indexes of `keys` by falling key. Ties keep their order. */
  sortByKey(keys: Float64Array, slots: Int32Array): Int32Array {
    const sorted = this.exports.sortByKey(this.write(keys), this.write(slots), slots.length);
    return this.viewInts(sorted, slots.length).slice();
  }
}
