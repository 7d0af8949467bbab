import { addGcPressure } from "../../../platform/memory";
import { PageCache } from "../format/page-cache";
import { Segment } from "../format/segment";
import { closeSource, openSource, type SegmentSource } from "../format/source";
import type { PublishedSegment } from "../published";
import { FileNames } from "./file-names";

/** A segment open for searching, with what is worked out from it once. */
export class SegmentReader {
  readonly segment: Segment;
  readonly source: SegmentSource;
  /** Bytes kept in memory; undefined until that has been decided. */
  residentBytes?: number;
  private fileNames?: FileNames;
  private readonly docIdsByPath = new Map<string, number>();

  constructor(id: string, location: PublishedSegment["location"], cache: PageCache) {
    this.source =
      typeof location === "string"
        ? openSource(location)
        : { kind: "memory", bytes: addGcPressure(location) };
    try {
      // Pages in memory are views of the whole, which a shared cache would keep alive long after its use.
      this.segment = new Segment(
        id,
        this.source,
        this.source.kind === "file" ? cache : new PageCache(Infinity),
      );
    } catch (error) {
      this.close();
      throw error;
    }
  }

  readonly names = (): FileNames => (this.fileNames ??= new FileNames(this.segment.files));

  /** Keeps in memory, within `budget` bytes, what a lookup reads in many small pieces: the entries before the lists. */
  preload(budget: number): void {
    const { atoms, compounds, trigrams, grams } = this.segment;
    const dictionaries = [trigrams.blocks, grams.blocks, atoms, compounds];
    this.residentBytes = 0;
    this.names();
    if (this.source.kind === "memory") return;
    for (const section of [
      ...dictionaries.map(({ entries }) => entries),
      ...dictionaries.map(({ lists }) => lists),
    ]) {
      if (this.residentBytes + section.size > budget) return;
      section.preload();
      this.residentBytes += section.size;
    }
  }

  /** The number of the file at `path`, or -1. Meant for the few files that are open in an editor. */
  findDocId(path: string): number {
    const docId = this.docIdsByPath.get(path) ?? this.segment.files.paths.indexOf(path);
    this.docIdsByPath.set(path, docId);
    return docId;
  }

  close(): void {
    closeSource(this.source);
  }
}
