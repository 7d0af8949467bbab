import { FIT } from "../../../scoring/weights";
import type { ByteReader } from "../format/bytes";
import { LONG_FORM, prominentOf, usesOf } from "../format/lists";
import { BitSet } from "./bit-set";
import { FileList } from "./file-list";
import type { Snapshot } from "./snapshot";
import { BOTH_FITS, codeOfFit, FIT_BITS, FREQUENCY_SHIFT, MOST_FREQUENCY } from "./term-uses";

const EMPTY = FileList.ofLength(0);
const CODE_OF_FIT = Uint8Array.from({ length: FIT.whole + 1 }, (_, fit) => codeOfFit(fit));

/** Adds up posting lists. One serves a snapshot's every lookup, so a rare term costs next to nothing per file. */
export class Collector {
  /** By file number. */
  private readonly uses: Int32Array;
  private readonly touched: BitSet;
  private isEmpty = true;

  constructor(private readonly snapshot: Snapshot) {
    this.uses = new Int32Array(snapshot.size);
    this.touched = new BitSet(snapshot.size);
  }

  add(postings: ByteReader, base: number, fit: number = FIT.whole): void {
    const { uses } = this;
    const { words } = this.touched;
    const code = CODE_OF_FIT[fit];
    // `nextPosting`, written out and with few branches: a short prefix takes millions of postings through this loop.
    const { bytes, end } = postings;
    for (let at = postings.at, file = base; at < end;) {
      let head = bytes[at++];
      if (head > 0x7f) {
        head &= 0x7f;
        for (let shift = 7, byte = 0x80; byte > 0x7f; shift += 7)
          head |= ((byte = bytes[at++]) & 0x7f) << shift;
      }
      file += head >> 2;
      const shortUses = (head & LONG_FORM) + 1;
      const isLong = shortUses >> 2;
      at += isLong;
      const posting = (bytes[at - 1] & -isLong) | ((shortUses << 1) & (isLong - 1));
      const before = uses[file];
      const frequency = Math.min(MOST_FREQUENCY, (before >> FREQUENCY_SHIFT) + fit * usesOf(posting));
      const prominent = (code & -prominentOf(posting)) << FIT_BITS;
      uses[file] = (frequency << FREQUENCY_SHIFT) | (before & BOTH_FITS) | prominent | code;
      words[file >> 5] |= 1 << file;
    }
    this.isEmpty = false;
  }

  /** What was added since the last call, without deleted files. Given `among`, which ascend, only those files. */
  take(among?: Int32Array): FileList {
    if (this.isEmpty) return EMPTY;
    const list = FileList.ofLength(among?.length ?? this.touched.count());
    if (!among) this.touched.writeTo(list.files);
    const count = this.fill(list, among ?? list.files);
    this.uses.fill(0);
    this.touched.words.fill(0);
    this.isEmpty = true;
    return list.first(count);
  }

  private fill(list: FileList, files: Int32Array): number {
    const { uses } = this;
    const { weights } = this.snapshot;
    const { files: kept, uses: keptUses } = list;
    let count = 0;
    for (let at = 0; at < files.length; at++) {
      const file = files[at];
      if (uses[file] === 0 || weights[file] === 0) continue;
      kept[count] = file;
      keptUses[count++] = uses[file];
    }
    return count;
  }
}
