import type { DamagedIndexError } from "./format/container";
import { BorrowedReader } from "./read/borrowed-reader";
import { FolderReader } from "./read/folder-reader";
import { type Folder, Snapshot, type SnapshotCache } from "./read/snapshot";
import { SnapshotBackend } from "./snapshot-backend";

/** Searches the segments of all workspace folders as one index. */
export class EmbeddedBackend extends SnapshotBackend {
  private readonly readers = new Set<FolderReader>();
  private current?: Snapshot;

  constructor(
    isComplete: () => boolean,
    private readonly snapshots?: SnapshotCache,
  ) {
    super(isComplete);
  }

  addFolder(folder: Folder, onDamage: (error: DamagedIndexError) => void): FolderReader {
    const reader = new FolderReader(folder, {
      onChange: () => (this.current = undefined),
      onDamage,
    });
    this.readers.add(reader);
    return reader;
  }

  /** Adds a folder that lies at `prefix` in the lender's. */
  borrowFolder(folder: Folder, lender: FolderReader, prefix: string): FolderReader {
    const reader = new BorrowedReader(folder, lender, prefix, () => (this.current = undefined));
    this.readers.add(reader);
    return reader;
  }

  removeFolder(reader: FolderReader): void {
    this.readers.delete(reader);
    reader.close();
    this.current = undefined;
  }

  getSnapshot(): Snapshot {
    if (this.current) return this.current;
    const views = [...this.readers].flatMap((reader) => reader.views());
    return (this.current = this.snapshots?.get(views) ?? new Snapshot(views));
  }

  dropDamaged(error: DamagedIndexError): boolean {
    return [...this.readers].some((reader) => reader.dropDamaged(error));
  }
}
