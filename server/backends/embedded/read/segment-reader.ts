import { addGcPressure } from "../../../platform/memory";
import { closeSource, openSource, PageCache, type SegmentSource } from "../format/container";
import { type PublishedSegment, Segment } from "../format/segment";
import { FileNames } from "./file-names";

/** A segment opened for searching, with caches of data derived from it. */
export class SegmentReader {
  readonly segment: Segment;
  readonly source: SegmentSource;
  /** The bytes that `preload` keeps in memory; undefined until it has run. */
  residentBytes?: number;
  private fileNames?: FileNames;
  private readonly docIdsByPath = new Map<string, number>();

  constructor(id: string, location: PublishedSegment["location"], cache: PageCache) {
    this.source =
      typeof location === "string"
        ? openSource(location)
        : { kind: "memory", bytes: addGcPressure(location) };
    try {
      // Pages of an in-memory segment are views of its whole buffer, which the shared cache would keep alive too
      // long.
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

  /**
   * Loads sections into memory, up to `budget` bytes. Entries go before lists: lookups read them in many small
   * pieces.
   */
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

  /** The doc id of the file at `path`, or -1. A cached linear search, meant for the few files open in an editor. */
  findDocId(path: string): number {
    const docId = this.docIdsByPath.get(path) ?? this.segment.files.paths.indexOf(path);
    this.docIdsByPath.set(path, docId);
    return docId;
  }

  close(): void {
    closeSource(this.source);
  }
}
