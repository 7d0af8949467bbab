// Dictionaries from a numeric key to a list. An entry is the varint gap from the previous key, then the varint size of
// its list. A segment has two:
//   trigrams  Three bytes of an atom in lower case, to the blocks of atoms that have them. An atom is padded with a zero
//             before and two after, so that trigrams can anchor a match and every byte starts one. An inner part of an
//             identifier, such as "Name" in getName, also has a key of 0xff and its first two bytes.
//   grams     A CJK character or pair, or an ASCII letter or digit, to its postings. The key is the first code point
//             times 2^21, plus the second or 0, so the pairs that start with a character sort right after it.
import type { BlockDictionary } from "./blocks";
import type { ByteReader } from "./bytes";

const CODE_POINT_BOUND = 2 ** 21;

/** Visits every key in ascending order. */
export function visitKeyedLists(
  blocks: BlockDictionary,
  visit: (key: number, list: ByteReader) => void,
): void {
  for (let block = 0; block < blocks.count; block++) {
    const entries = blocks.readEntries(block);
    for (let key = blocks.firstKeys[block], offset = blocks.firstListOffset(block); entries.hasMore;) {
      key += entries.wideVarint();
      const size = entries.varint();
      visit(key, blocks.lists.read(offset, size));
      offset += size;
    }
  }
}

export const gramFirst = (key: number): number => Math.floor(key / CODE_POINT_BOUND);
export const gramSecond = (key: number): number => key % CODE_POINT_BOUND;
