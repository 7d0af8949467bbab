import type {
  Backend,
  Candidates,
  CollectionStatistics,
  Selection,
  WordFrequency,
  WordPattern,
} from "../backend";
import { DamagedIndexError } from "./format/container";
import { selectCandidates } from "./read/select";
import type { Snapshot } from "./read/snapshot";
import { type SnapshotReader, withReader } from "./read/snapshot-reader";
import { countDocs, findWords, hasHan } from "./read/vocabulary";

/** Answers each call from the snapshot that is current then. */
export abstract class SnapshotBackend implements Backend {
  constructor(private readonly isComplete: () => boolean) {}

  /** The same object for as long as no segment has changed. */
  abstract getSnapshot(): Snapshot;

  /** Takes a damaged segment out of later snapshots. Returns false if the segment is unknown. */
  abstract dropDamaged(error: DamagedIndexError): boolean;

  select(selection: Selection): Promise<Candidates> {
    return this.read((reader) => selectCandidates(reader, selection, this.isComplete()));
  }

  words(pattern: WordPattern, limit: number): Promise<WordFrequency[]> {
    return this.read((reader) => findWords(reader, pattern, limit));
  }

  frequencies(texts: string[]): Promise<CollectionStatistics> {
    return this.read((reader) => ({
      docCount: reader.snapshot.docCount,
      docFrequencies: countDocs(reader, texts),
    }));
  }

  hasHan(): Promise<boolean> {
    return this.read(hasHan);
  }

  /** Caches the parts of the dictionaries that nearly every search reads. */
  prefetch(): Promise<void> {
    return this.read((reader) => reader.prefetch());
  }

  /** Runs `task` on the current snapshot. If a segment turns out to be damaged, drops it and retries. */
  private read<T>(task: (reader: SnapshotReader) => T): Promise<T> {
    for (;;) {
      try {
        return Promise.resolve(withReader(this.getSnapshot(), task));
      } catch (error) {
        if (!(error instanceof DamagedIndexError) || !this.dropDamaged(error)) throw error;
      }
    }
  }
}

/** Searches the snapshot that `join` makes of other backends' snapshots, so that all files share one idf. */
export class JoinedBackend extends SnapshotBackend {
  private current?: { sources: Snapshot[]; snapshot: Snapshot };

  constructor(
    private readonly parts: SnapshotBackend[],
    private readonly join: (...sources: Snapshot[]) => Snapshot,
    isComplete: () => boolean,
  ) {
    super(isComplete);
  }

  getSnapshot(): Snapshot {
    const sources = this.parts.map((part) => part.getSnapshot());
    if (!this.current?.sources.every((source, index) => source === sources[index]))
      this.current = { sources, snapshot: this.join(...sources) };
    return this.current.snapshot;
  }

  dropDamaged(error: DamagedIndexError): boolean {
    return this.parts.some((part) => part.dropDamaged(error));
  }
}
