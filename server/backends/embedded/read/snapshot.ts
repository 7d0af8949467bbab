import type { Document } from "../../../documents/document";
import type { FileKind } from "../../../documents/file-kind";
import type { FilteredFile } from "../../../query/filters";
import { compareStrings } from "../../../query/order";
import { createLengthNorm } from "../../../scoring/bm25";
import { findKindByWeight } from "../../../scoring/file-weight";
import type { SegmentReader } from "./segment-reader";

export interface Folder {
  root: string;
  name: string;
  /** Names the file that keeps a document's extracted text. */
  locateCache?: (path: string) => string;
}

/** An editor's text. It is searched instead of the file's indexed content, if there is a file. */
export interface Overlay {
  document: Document;
  modified: number;
  /** Set for an untitled document, which lies in no folder. */
  untitledUri?: string;
}

/** A segment with its deletes, as local doc ids. */
export interface SegmentView {
  segment: SegmentReader;
  folder: Folder;
  deleted: number[];
  /** Set if the segment's one document is this, and is not read from disk. */
  overlay?: Overlay;
  /** Set for a segment of ignored files. It multiplies their scores. */
  ignoredWeight?: number;
}

/** A segment within a snapshot, like Lucene's LeafReaderContext. */
export interface Leaf extends SegmentView {
  /** The doc id of the segment's first document: docId = docBase + localDocId. */
  docBase: number;
}

/** A point-in-time view of all segments of all folders, with one range of doc ids across them. */
export class Snapshot {
  readonly leaves: Leaf[] = [];
  /** One more than the highest doc id, counting deleted and skipped documents. */
  readonly maxDoc: number;
  /** The number of live documents. */
  readonly docCount: number = 0;
  /** Each document's score multiplier (FILE_WEIGHT, times `ignoredWeight`); 0 if it is deleted or skipped. */
  readonly weights: Float32Array;
  /** Each document's position in ROLES. */
  readonly roles: Uint8Array;
  /** Each document's BM25 length norm. */
  readonly lengthNorms: Float32Array;
  private readonly leafIndexes: Uint16Array;
  private docIdsByPath?: Int32Array;

  constructor(views: SegmentView[]) {
    this.maxDoc = views.reduce((docBase, view) => {
      this.leaves.push({ ...view, docBase });
      return docBase + view.segment.files.count;
    }, 0);
    const weights = (this.weights = new Float32Array(this.maxDoc));
    const lengths = (this.lengthNorms = new Float32Array(this.maxDoc));
    const roles = (this.roles = new Uint8Array(this.maxDoc));
    this.leafIndexes = new Uint16Array(this.maxDoc);
    this.leaves.forEach(({ segment: { files }, docBase, deleted, ignoredWeight = 1 }, leafIndex) => {
      this.leafIndexes.fill(leafIndex, docBase, docBase + files.count);
      for (let localDocId = 0; localDocId < files.count; localDocId++) {
        weights[docBase + localDocId] = files.weight(localDocId) * ignoredWeight;
        roles[docBase + localDocId] = files.role(localDocId);
        lengths[docBase + localDocId] = files.docLength(localDocId);
      }
      for (const localDocId of deleted) weights[docBase + localDocId] = 0;
    });
    let totalLength = 0;
    for (let docId = 0; docId < this.maxDoc; docId++) {
      if (weights[docId] === 0) continue;
      this.docCount++;
      totalLength += lengths[docId];
    }
    const lengthNorm = createLengthNorm(this.docCount, totalLength);
    for (let docId = 0; docId < this.maxDoc; docId++) lengths[docId] = lengthNorm(lengths[docId]);
  }

  leaf(docId: number): Leaf {
    return this.leaves[this.leafIndexes[docId]];
  }

  path(docId: number): string {
    const { segment, docBase } = this.leaf(docId);
    return segment.files.paths[docId - docBase];
  }

  /** Its FILE_WEIGHT alone. */
  fileWeight(docId: number): number {
    const { segment, docBase } = this.leaf(docId);
    return segment.files.weight(docId - docBase);
  }

  hasHeadings(docId: number): boolean {
    const { segment, docBase } = this.leaf(docId);
    return segment.files.hasHeadings(docId - docBase);
  }

  /** By path, then by the folder's name. */
  comparePaths(left: number, right: number): number {
    return (
      compareStrings(this.path(left), this.path(right)) ||
      compareStrings(this.leaf(left).folder.name, this.leaf(right).folder.name)
    );
  }

  /** All doc ids in the order of `comparePaths`. */
  sortByPath(): Int32Array {
    if (this.docIdsByPath) return this.docIdsByPath;
    const paths = ([] as string[]).concat(...this.leaves.map(({ segment }) => segment.files.paths));
    // An array's sort merges the runs that are in order already, and a segment's files mostly are.
    const docIds = paths
      .map((_, docId) => docId)
      .sort((left, right) => compareStrings(paths[left], paths[right]) || this.comparePaths(left, right));
    return (this.docIdsByPath = new Int32Array(docIds));
  }
}

/** Lets one command after another search the same snapshot, since making one takes a pass over every document. */
export class SnapshotCache {
  /** Weak, so that the segments of an old snapshot can be freed. */
  private last?: WeakRef<Snapshot>;

  /** The views must have no overlays. */
  get(views: SegmentView[]): Snapshot {
    const last = this.last?.deref();
    if (last?.leaves.length === views.length && last.leaves.every((leaf, at) => isSameView(leaf, views[at])))
      return last;
    const snapshot = new Snapshot(views);
    this.last = new WeakRef(snapshot);
    return snapshot;
  }
}

function isSameView({ segment, folder, deleted }: SegmentView, other: SegmentView): boolean {
  return (
    segment === other.segment &&
    folder.root === other.folder.root &&
    folder.name === other.folder.name &&
    deleted.length === other.deleted.length &&
    deleted.every((docId, at) => docId === other.deleted[at])
  );
}

/** A document's metadata, read from its segment's file table on demand. */
export class IndexedFile implements FilteredFile {
  protected readonly leaf: Leaf;
  protected readonly localDocId: number;

  constructor(snapshot: Snapshot, docId: number) {
    this.leaf = snapshot.leaf(docId);
    this.localDocId = docId - this.leaf.docBase;
  }

  get path(): string {
    return this.leaf.segment.files.paths[this.localDocId];
  }

  get root(): string | undefined {
    return this.leaf.overlay?.untitledUri === undefined ? this.leaf.folder.root : undefined;
  }

  get repo(): string {
    return this.leaf.folder.name;
  }

  get size(): number {
    return this.leaf.segment.files.size(this.localDocId);
  }

  get kind(): FileKind {
    return findKindByWeight(this.leaf.segment.files.weight(this.localDocId));
  }

  get modified(): number {
    return this.leaf.segment.files.modified(this.localDocId);
  }
}
