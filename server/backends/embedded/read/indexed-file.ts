import type { FileMetadata } from "../../../query/syntax";
import type { Part, Snapshot } from "./snapshot";

/** A file of a snapshot, read from its segment's table on demand. */
export class IndexedFile implements FileMetadata {
  protected readonly part: Part;
  protected readonly place: number;

  constructor(snapshot: Snapshot, file: number) {
    this.part = snapshot.partOf(file);
    this.place = file - this.part.base;
  }

  get path(): string {
    return this.part.segment.files.paths[this.place];
  }

  get root(): string {
    return this.part.folder.root;
  }

  get repo(): string {
    return this.part.folder.name;
  }

  get size(): number {
    return this.part.segment.files.sizeOf(this.place);
  }

  get modified(): number {
    return this.part.segment.files.modifiedOf(this.place);
  }
}
