import type {
  Backend,
  Candidates,
  CollectionStatistics,
  Selection,
  WordFrequency,
  WordPattern,
} from "../backend";
import { DamagedIndexError, PAGE_SIZE, PageCache } from "./format/container";
import { FolderReader } from "./read/folder-reader";
import { hasHan } from "./read/gram-search";
import { PostingAccumulator } from "./read/posting-accumulator";
import { QueryEvaluator } from "./read/query-evaluator";
import { selectCandidates } from "./read/select";
import { Snapshot, type Folder } from "./read/snapshot";
import { findWords } from "./read/vocabulary";

const CACHE_BYTES = 24 << 20;
/**
 * Memory budget for preloaded dictionaries and lists; enough for the Linux tree. The rest go through the page cache.
 */
const RESIDENT_BYTES = 140 << 20;

/** Searches the segments of all workspace folders as one index. */
export class EmbeddedBackend implements Backend {
  private readonly cache = new PageCache(CACHE_BYTES / PAGE_SIZE);
  private readonly readers = new Set<FolderReader>();
  private current?: { snapshot: Snapshot; accumulator: PostingAccumulator };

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
    return this.read((snapshot, accumulator) =>
      selectCandidates(snapshot, accumulator, selection, this.isComplete()),
    );
  }

  words(pattern: WordPattern, limit: number): Promise<WordFrequency[]> {
    return this.read((snapshot) => findWords(snapshot, pattern, limit));
  }

  frequencies(texts: string[]): Promise<CollectionStatistics> {
    return this.read((snapshot, accumulator) => {
      const docFrequency = (text: string): number =>
        new QueryEvaluator(snapshot, accumulator).postings({
          kind: "text",
          text,
          startsWord: true,
          endsWord: true,
        })?.length ?? 0;
      return { docCount: snapshot.docCount, docFrequencies: texts.map(docFrequency) };
    });
  }

  hasHan(): Promise<boolean> {
    return this.read((snapshot) => snapshot.leaves.some(({ segment }) => hasHan(segment)));
  }

  /** Preloads one more segment into memory. Returns false if none is left. */
  preloadNext(): Promise<boolean> {
    return this.read(() => {
      const segments = [...this.readers].flatMap((reader) => reader.segments());
      const next = segments.find(({ residentBytes }) => residentBytes === undefined);
      next?.preload(
        segments.reduce((budget, { residentBytes = 0 }) => budget - residentBytes, RESIDENT_BYTES),
      );
      return next !== undefined;
    });
  }

  /** Runs `task` on the current snapshot. If a segment turns out to be damaged, drops it and retries. */
  private read<T>(task: (snapshot: Snapshot, accumulator: PostingAccumulator) => T): Promise<T> {
    for (;;) {
      if (!this.current) {
        const snapshot = new Snapshot([...this.readers].flatMap((reader) => reader.views()));
        this.current = { snapshot, accumulator: new PostingAccumulator(snapshot) };
      }
      try {
        return Promise.resolve(task(this.current.snapshot, this.current.accumulator));
      } catch (error) {
        // The accumulator may be left with the sums of an unfinished lookup.
        this.current = undefined;
        if (
          !(error instanceof DamagedIndexError) ||
          ![...this.readers].some((reader) => reader.dropDamaged(error))
        )
          throw error;
      }
    }
  }
}
