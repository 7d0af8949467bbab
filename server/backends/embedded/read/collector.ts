import { FIT } from "../../signals/weights";
import type { ByteReader } from "../format/bytes";
import { LONG_FORM, prominentOf, usesOf } from "../format/lists";
import { FileList, MOST_FREQUENCY } from "./file-list";
import type { Snapshot } from "./snapshot";
import { SPARSE } from "./sorted-sets";

const EMPTY = FileList.ofLength(0);

/** Adds up posting lists. One serves a snapshot's every lookup, so a rare term costs nothing per file. */
export class Collector {
  private readonly sums: FileList;
  private touched = 0;

  constructor(private readonly snapshot: Snapshot) {
    // `files` lists those touched; the other arrays go by file number.
    this.sums = FileList.ofLength(snapshot.size);
  }

  add(postings: ByteReader, base: number, fit: number = FIT.whole): void {
    const { files, frequencies, fits, prominentFits } = this.sums;
    let touched = this.touched;
    // `nextPosting`, written out: a short prefix takes millions of postings through this loop.
    const { bytes, end } = postings;
    for (let at = postings.at, file = base; at < end;) {
      let code = bytes[at++];
      if (code > 0x7f) {
        code &= 0x7f;
        for (let shift = 7, byte = 0x80; byte > 0x7f; shift += 7)
          code |= ((byte = bytes[at++]) & 0x7f) << shift;
      }
      file += code >> 2;
      const posting = (code & LONG_FORM) === LONG_FORM ? bytes[at++] : ((code & LONG_FORM) + 1) << 1;
      if (fits[file] < fit) {
        if (fits[file] === 0) files[touched++] = file;
        fits[file] = fit;
      }
      if (frequencies[file] < MOST_FREQUENCY) frequencies[file] += fit * usesOf(posting);
      if (prominentOf(posting) && prominentFits[file] < fit) prominentFits[file] = fit;
    }
    this.touched = touched;
  }

  /** What was added since the last call, without deleted files. Given `among`, which ascend, only those files. */
  take(among?: Int32Array): FileList {
    if (this.touched === 0) return EMPTY;
    const list = this.sumsOf(among ?? this.touchedInOrder());
    this.clear();
    return list;
  }

  private get isSparse(): boolean {
    return this.touched < SPARSE * this.snapshot.size;
  }

  private touchedInOrder(): Int32Array {
    const { touched } = this;
    const { files, fits } = this.sums;
    if (this.isSparse) return files.subarray(0, touched).sort();
    // Keeps a file only if it has a fit, without a branch that could not be predicted.
    for (let file = 0, at = 0; at < touched; at += -fits[file++] >>> 31) files[at] = file;
    return files.subarray(0, touched);
  }

  private sumsOf(files: Int32Array): FileList {
    const { frequencies, fits, prominentFits } = this.sums;
    const { weights } = this.snapshot;
    const list = FileList.ofLength(Math.min(files.length, this.touched));
    let count = 0;
    for (let at = 0; at < files.length; at++) {
      const file = files[at];
      if (fits[file] === 0 || weights[file] === 0) continue;
      list.files[count] = file;
      list.frequencies[count] = frequencies[file];
      list.fits[count] = fits[file];
      list.prominentFits[count++] = prominentFits[file];
    }
    return list.first(count);
  }

  private clear(): void {
    const { files, frequencies, fits, prominentFits } = this.sums;
    if (!this.isSparse) for (const sums of [frequencies, fits, prominentFits]) sums.fill(0);
    else
      for (let at = 0; at < this.touched; at++)
        frequencies[files[at]] = fits[files[at]] = prominentFits[files[at]] = 0;
    this.touched = 0;
  }
}
