import type {
  Backend,
  Candidates,
  CollectionStatistics,
  Selection,
  WordFrequency,
  WordPattern,
} from "../backend";
import { DamagedIndexError } from "./format/container";
import { FolderReader } from "./read/folder-reader";
import { QueryEvaluator } from "./read/query-evaluator";
import { selectCandidates } from "./read/select";
import { Snapshot, type Folder } from "./read/snapshot";
import { type SnapshotReader, withReader } from "./read/snapshot-reader";
import { findWords, hasHan } from "./read/vocabulary";

/** Searches the segments of all workspace folders as one index. */
export class EmbeddedBackend implements Backend {
  private readonly readers = new Set<FolderReader>();
  private current?: Snapshot;

  constructor(private readonly isComplete: () => boolean) {}

  addFolder(folder: Folder, onDamage: (error: DamagedIndexError) => void): FolderReader {
    const reader = new FolderReader(folder, {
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
    return this.read((reader) => selectCandidates(reader, selection, this.isComplete()));
  }

  words(pattern: WordPattern, limit: number): Promise<WordFrequency[]> {
    return this.read((reader) => findWords(reader, pattern, limit));
  }

  frequencies(texts: string[]): Promise<CollectionStatistics> {
    return this.read((reader) => {
      const evaluator = new QueryEvaluator(reader);
      const docFrequency = (text: string): number => {
        const postings = evaluator.postings({ kind: "text", text, startsWord: true, endsWord: true });
        return postings ? reader.kernel.getLength(postings) : 0;
      };
      return { docCount: reader.snapshot.docCount, docFrequencies: texts.map(docFrequency) };
    });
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
      this.current ??= new Snapshot([...this.readers].flatMap((reader) => reader.views()));
      try {
        return Promise.resolve(withReader(this.current, task));
      } catch (error) {
        if (
          !(error instanceof DamagedIndexError) ||
          ![...this.readers].some((reader) => reader.dropDamaged(error))
        )
          throw error;
      }
    }
  }
}
