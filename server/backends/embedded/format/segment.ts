import { BlockDictionary, SECTIONS_PER_DICTIONARY } from "./blocks";
import { Container, writeContainer } from "./container";
import { FILE_TABLE_SECTIONS, FileTable } from "./file-table";
import { KeyedLists } from "./keyed-lists";
import type { PageCache } from "./page-cache";
import type { SegmentSource } from "./source";

export function writeSegment(
  sections: Record<"files" | "atoms" | "compounds" | "trigrams" | "grams", Buffer[]>,
): Buffer {
  return writeContainer([
    ...sections.files,
    ...sections.atoms,
    ...sections.compounds,
    ...sections.trigrams,
    ...sections.grams,
  ]);
}

/** An immutable index of some files. */
export class Segment {
  readonly files: FileTable;
  readonly atoms: BlockDictionary;
  readonly compounds: BlockDictionary;
  /** From three bytes of an atom, in lower case, to the blocks of atoms that have them. */
  readonly trigrams: KeyedLists;
  /** From a CJK character or pair, or an ASCII letter or digit, to its postings. */
  readonly grams: KeyedLists;

  constructor(id: string, source: SegmentSource, cache: PageCache) {
    const container = new Container(id, source, cache);
    const dictionary = (index: number): BlockDictionary =>
      new BlockDictionary(container, FILE_TABLE_SECTIONS + index * SECTIONS_PER_DICTIONARY);
    this.files = new FileTable(container);
    this.atoms = dictionary(0);
    this.compounds = dictionary(1);
    this.trigrams = new KeyedLists(dictionary(2));
    this.grams = new KeyedLists(dictionary(3));
  }
}
