import type { DamagedIndexError } from "./format/container";
import { FolderReader } from "./read/folder-reader";
import { Snapshot, type Folder } from "./read/snapshot";
import { SnapshotBackend } from "./snapshot-backend";

/** Searches the segments of all workspace folders as one index. */
export class EmbeddedBackend extends SnapshotBackend {
  private readonly readers = new Set<FolderReader>();
  private current?: Snapshot;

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

  getSnapshot(): Snapshot {
    return (this.current ??= new Snapshot([...this.readers].flatMap((reader) => reader.views())));
  }

  dropDamaged(error: DamagedIndexError): boolean {
    return [...this.readers].some((reader) => reader.dropDamaged(error));
  }
}
