import type { Document } from "../../../documents/document";
import { createLengthNorm } from "../../../scoring/bm25";
import type { Segment } from "../format/segment";
import type { FileNames } from "./file-names";

export interface Folder {
  root: string;
  name: string;
}

export interface SegmentView {
  segment: Segment;
  names: () => FileNames;
  folder: Folder;
  deleted: number[];
  /** Set for an overlay, whose files are not read from disk. */
  documents?: Document[];
}

export interface Leaf extends SegmentView {
  /** The snapshot's number for the segment's first file. */
  docBase: number;
}

/** All segments at one moment, with their files numbered through. */
export class Snapshot {
  readonly leaves: Leaf[] = [];
  readonly maxDoc: number;
  readonly docCount: number = 0;
  /** Each file's weight; 0 if it is deleted or skipped. */
  readonly weights: Float32Array;
  /** The frequency at which a term reaches half its BM25 in each file. */
  readonly lengthNorms: Float32Array;
  /** Room to note a number for each file. Whoever uses it leaves zeros behind. */
  readonly scratch: Int32Array;
  private readonly leafIndexes: Uint16Array;

  constructor(views: SegmentView[]) {
    this.maxDoc = views.reduce((docBase, view) => {
      this.leaves.push({ ...view, docBase });
      return docBase + view.segment.files.count;
    }, 0);
    const weights = (this.weights = new Float32Array(this.maxDoc));
    const lengths = (this.lengthNorms = new Float32Array(this.maxDoc));
    this.scratch = new Int32Array(this.maxDoc);
    this.leafIndexes = new Uint16Array(this.maxDoc);
    this.leaves.forEach(({ segment: { files }, docBase, deleted }, leafIndex) => {
      this.leafIndexes.fill(leafIndex, docBase, docBase + files.count);
      for (let docId = 0; docId < files.count; docId++) {
        weights[docBase + docId] = files.weight(docId);
        lengths[docBase + docId] = files.docLength(docId);
      }
      for (const docId of deleted) weights[docBase + docId] = 0;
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

  liveDocs(): Int32Array {
    const files = new Int32Array(this.docCount);
    for (let docId = 0, count = 0; docId < this.maxDoc; docId++)
      if (this.weights[docId] > 0) files[count++] = docId;
    return files;
  }
}
