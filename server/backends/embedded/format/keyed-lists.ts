// Dictionaries from a numeric key to a list, and the keys of the two that a segment has: trigrams and grams.
// An entry is the varint gap from the previous key, then the varint size of its list.
import { isPartBoundary } from "../../../text/identifiers";
import type { BlockDictionary } from "./blocks";
import type { ByteReader } from "./bytes";

/** Pads an atom, once before and twice after, so that trigrams can anchor a match and every byte starts a trigram. */
export const EDGE = 0;

export const MAX_CODE_POINT = 0x1fffff;
const LAST_DIGIT = 0x39;

export class KeyedLists {
  constructor(readonly blocks: BlockDictionary) {}

  get(key: number): ByteReader | undefined {
    let found: ByteReader | undefined;
    this.range(key, key, (_, offset, size) => (found = this.read(offset, size)));
    return found;
  }

  /** Visits the keys from `first` to `last` inclusive. Pass `offset` and `size` to `read` to get a key's list. */
  range(first: number, last: number, visit: (key: number, offset: number, size: number) => unknown): void {
    const { blocks } = this;
    for (
      let block = this.findBlock(first);
      block < blocks.count && blocks.firstKeys[block] <= last;
      block++
    ) {
      const entries = blocks.readEntries(block);
      let key = blocks.firstKeys[block];
      let offset = blocks.firstListOffset(block);
      while (entries.hasMore && (key += entries.wideVarint()) <= last) {
        const size = entries.varint();
        if (key >= first) visit(key, offset, size);
        offset += size;
      }
    }
  }

  hasAny(first: number, last: number): boolean {
    const next = this.findBlock(first) + 1;
    let found = next < this.blocks.count && this.blocks.firstKeys[next] <= last;
    if (!found) this.range(first, last, () => (found = true));
    return found;
  }

  read(offset: number, size: number): ByteReader {
    return this.blocks.lists.read(offset, size);
  }

  private findBlock(key: number): number {
    let low = 0;
    for (let high = this.blocks.count; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (this.blocks.firstKeys[middle] <= key) low = middle;
      else high = middle;
    }
    return low;
  }
}

export function lowerByte(byte: number): number {
  return byte >= 0x41 && byte <= 0x5a ? byte | 0x20 : byte;
}

/** The trigram that ends in `byte`, after the trigram `before`. */
export function nextTrigram(before: number, byte: number): number {
  return ((before & 0xffff) << 8) | lowerByte(byte);
}

/**
 * The trigram key for an inner part of an identifier that starts with these bytes, such as "Na" in getName. Its first
 * byte is 0xff, which never occurs in UTF-8.
 */
export function partStartKey(first: number, second: number): number {
  return nextTrigram(nextTrigram(0xff, first), second);
}

/** Whether an inner part that gets a `partStartKey` starts at `at`, in the atom from `start` to `end`. */
export function startsKeyedPart(bytes: Uint8Array, start: number, at: number, end: number): boolean {
  // A number's letters are hexadecimal digits or a unit, not parts.
  return (
    at + 2 < end &&
    bytes[start] > LAST_DIGIT &&
    bytes[at] > LAST_DIGIT &&
    isPartBoundary(bytes[at - 1], bytes[at], bytes[at + 1])
  );
}

/** The key of a CJK character (`second` is 0) or pair. The pairs that start with a character sort right after it. */
export function gramKey(first: number, second: number): number {
  return first * (MAX_CODE_POINT + 1) + second;
}

export const gramFirst = (key: number): number => Math.floor(key / (MAX_CODE_POINT + 1));
export const gramSecond = (key: number): number => key % (MAX_CODE_POINT + 1);
