import { BlockDictionary, SECTIONS_PER_DICTIONARY } from "./blocks";
import { Container, type PageCache, type SegmentSource, writeContainer } from "./container";
import { FILE_TABLE_SECTIONS, FileTable } from "./file-table";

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

/** An immutable inverted index of some of a folder's files, as a merge reads it. Trigrams follow from atoms. */
export class Segment {
  readonly files: FileTable;
  readonly atoms: BlockDictionary;
  readonly compounds: BlockDictionary;
  readonly grams: BlockDictionary;

  constructor(id: string, source: SegmentSource, cache: PageCache) {
    const container = new Container(id, source, cache);
    const dictionary = (index: number): BlockDictionary =>
      new BlockDictionary(container, FILE_TABLE_SECTIONS + index * SECTIONS_PER_DICTIONARY);
    this.files = new FileTable(container);
    this.atoms = dictionary(0);
    this.compounds = dictionary(1);
    this.grams = dictionary(3);
  }
}

/** A segment as the indexer thread passes it to the main thread. */
export interface PublishedSegment {
  id: string;
  /** The path of its file, or its bytes while it is not on disk. */
  location: string | Uint8Array;
  deleted: number[];
}
