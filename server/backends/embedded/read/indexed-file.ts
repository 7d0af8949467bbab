import type { FileMetadata } from "../../../query/syntax";
import type { Leaf, Snapshot } from "./snapshot";

/** A file of a snapshot, read from its segment's table on demand. */
export class IndexedFile implements FileMetadata {
  protected readonly leaf: Leaf;
  protected readonly localDocId: number;

  constructor(snapshot: Snapshot, docId: number) {
    this.leaf = snapshot.leaf(docId);
    this.localDocId = docId - this.leaf.docBase;
  }

  get path(): string {
    return this.leaf.segment.files.paths[this.localDocId];
  }

  get root(): string {
    return this.leaf.folder.root;
  }

  get repo(): string {
    return this.leaf.folder.name;
  }

  get size(): number {
    return this.leaf.segment.files.size(this.localDocId);
  }

  get modified(): number {
    return this.leaf.segment.files.modified(this.localDocId);
  }
}
