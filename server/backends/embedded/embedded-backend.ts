import type {
  Backend,
  Candidates,
  CollectionStatistics,
  Selection,
  WordFrequency,
  WordPattern,
} from "../backend";
import { PAGE_SIZE } from "./format/container";
import { PageCache } from "./format/page-cache";
import { DamagedIndexError } from "./format/version";
import { Collector } from "./read/collector";
import { FolderReader } from "./read/folder-reader";
import { hasHan } from "./read/gram-search";
import { Resolver } from "./read/resolver";
import { selectFrom } from "./read/select";
import { Snapshot, type Folder } from "./read/snapshot";
import { wordsIn } from "./read/vocabulary";

const CACHE_BYTES = 24 << 20;
/** For dictionaries and lists held whole; enough for those of the Linux tree. The rest go through the cache. */
const RESIDENT_BYTES = 140 << 20;

/** Searches the segments of all workspace folders as one index. */
export class EmbeddedBackend implements Backend {
  private readonly cache = new PageCache(CACHE_BYTES / PAGE_SIZE);
  private readonly readers = new Set<FolderReader>();
  private current?: { snapshot: Snapshot; collector: Collector };

  constructor(private readonly isComplete: () => boolean) {}

  addFolder(folder: Folder, onDamage: (error: DamagedIndexError) => void): FolderReader {
    const reader = new FolderReader(folder, this.cache, {
      onChange: () => (this.current = undefined),
      onDamage,
    });
    this.readers.add(reader);
    return reader;
  }

  removeFolder(reader: FolderReader): void {
    this.readers.delete(reader);
    reader.close();
  }

  select(selection: Selection): Promise<Candidates> {
    return this.read((snapshot, collector) => selectFrom(snapshot, collector, selection, this.isComplete()));
  }

  words(pattern: WordPattern, limit: number): Promise<WordFrequency[]> {
    return this.read((snapshot) => wordsIn(snapshot, pattern, limit));
  }

  frequencies(texts: string[]): Promise<CollectionStatistics> {
    return this.read((snapshot, collector) => {
      const countOf = (text: string): number =>
        new Resolver(snapshot, collector).listFor({ kind: "text", text, startsWord: true, endsWord: true })
          ?.length ?? 0;
      return { docCount: snapshot.liveCount, docFrequencies: texts.map(countOf) };
    });
  }

  hasHan(): Promise<boolean> {
    return this.read((snapshot) => snapshot.parts.some(({ segment }) => hasHan(segment)));
  }

  /** Readies one more segment for quick lookups. False if all are ready. */
  preloadNext(): Promise<boolean> {
    return this.read(() => {
      const segments = [...this.readers].flatMap((reader) => reader.segments());
      const next = segments.find(({ residentBytes }) => residentBytes === undefined);
      next?.preload(segments.reduce((room, { residentBytes = 0 }) => room - residentBytes, RESIDENT_BYTES));
      return next !== undefined;
    });
  }

  /** Runs `task` on the present segments, and again without any that turns out to be damaged. */
  private read<T>(task: (snapshot: Snapshot, collector: Collector) => T): Promise<T> {
    for (;;) {
      if (!this.current) {
        const snapshot = new Snapshot([...this.readers].flatMap((reader) => reader.views()));
        this.current = { snapshot, collector: new Collector(snapshot) };
      }
      try {
        return Promise.resolve(task(this.current.snapshot, this.current.collector));
      } catch (error) {
        // The collector may hold half a lookup.
        this.current = undefined;
        if (
          !(error instanceof DamagedIndexError) ||
          ![...this.readers].some((reader) => reader.condemn(error))
        )
          throw error;
      }
    }
  }
}
