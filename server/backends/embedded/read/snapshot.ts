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

export interface Part extends SegmentView {
  /** The snapshot's number for the segment's first file. */
  base: number;
}

/** All segments at one moment, with their files numbered through. */
export class Snapshot {
  readonly parts: Part[] = [];
  readonly size: number;
  readonly liveCount: number = 0;
  /** Each file's weight; 0 if it is deleted or skipped. */
  readonly weights: Float32Array;
  /** The frequency at which a term reaches half its BM25 in each file. */
  readonly halfFrequencies: Float32Array;
  /** Room to note a number for each file. Whoever uses it leaves zeros behind. */
  readonly places: Int32Array;
  private readonly partNumbers: Uint16Array;

  constructor(views: SegmentView[]) {
    this.size = views.reduce((base, view) => {
      this.parts.push({ ...view, base });
      return base + view.segment.files.count;
    }, 0);
    const weights = (this.weights = new Float32Array(this.size));
    const lengths = (this.halfFrequencies = new Float32Array(this.size));
    this.places = new Int32Array(this.size);
    this.partNumbers = new Uint16Array(this.size);
    this.parts.forEach(({ segment: { files }, base, deleted }, number) => {
      this.partNumbers.fill(number, base, base + files.count);
      for (let file = 0; file < files.count; file++) {
        weights[base + file] = files.weightOf(file);
        lengths[base + file] = files.lengthOf(file);
      }
      for (const file of deleted) weights[base + file] = 0;
    });
    let totalLength = 0;
    for (let file = 0; file < this.size; file++) {
      if (weights[file] === 0) continue;
      this.liveCount++;
      totalLength += lengths[file];
    }
    const lengthNorm = createLengthNorm(this.liveCount, totalLength);
    for (let file = 0; file < this.size; file++) lengths[file] = lengthNorm(lengths[file]);
  }

  partOf(file: number): Part {
    return this.parts[this.partNumbers[file]];
  }

  pathOf(file: number): string {
    const { segment, base } = this.partOf(file);
    return segment.files.paths[file - base];
  }

  liveFiles(): Int32Array {
    const files = new Int32Array(this.liveCount);
    for (let file = 0, count = 0; file < this.size; file++) if (this.weights[file] > 0) files[count++] = file;
    return files;
  }
}
