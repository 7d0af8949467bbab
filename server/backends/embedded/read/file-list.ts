import { usesOfBoth, usesOfEither } from "./term-uses";

/** The files that hold a term, ascending, with its uses in each as term-uses.ts packs them. */
export class FileList {
  constructor(
    readonly files: Int32Array,
    readonly uses: Int32Array,
  ) {}

  static ofLength(length: number): FileList {
    // For a short list an allocation costs more than filling it, so the arrays share one.
    const memory = new ArrayBuffer(8 * length);
    return new FileList(new Int32Array(memory, 0, length), new Int32Array(memory, 4 * length, length));
  }

  get length(): number {
    return this.files.length;
  }

  /** 0 if the file is not listed. */
  usesIn(file: number): number {
    let low = 0;
    for (let high = this.length; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (this.files[middle] <= file) low = middle;
      else high = middle;
    }
    return this.files.at(low) === file ? this.uses[low] : 0;
  }

  /** The files in both lists, for a term made of both. */
  with(other: FileList, prominence: "both" | "either"): FileList {
    const both = FileList.ofLength(Math.min(this.length, other.length));
    let count = 0;
    for (let i = 0, j = 0; i < this.files.length && j < other.files.length;) {
      if (this.files[i] < other.files[j]) i++;
      else if (this.files[i] > other.files[j]) j++;
      else {
        both.files[count] = this.files[i];
        both.uses[count++] = usesOfBoth(this.uses[i++], other.uses[j++], prominence);
      }
    }
    return both.first(count);
  }

  /** The files in either list, for a term that may be either. */
  or(other: FileList): FileList {
    const either = FileList.ofLength(this.length + other.length);
    let count = 0;
    for (let i = 0, j = 0; i < this.length || j < other.length; count++) {
      const file =
        j === other.length || (i < this.length && this.files[i] < other.files[j])
          ? this.files[i]
          : other.files[j];
      const own = i < this.length && this.files[i] === file ? this.uses[i++] : 0;
      const others = j < other.length && other.files[j] === file ? other.uses[j++] : 0;
      either.files[count] = file;
      either.uses[count] = usesOfEither(own, others);
    }
    return either.first(count);
  }

  first(count: number): FileList {
    return new FileList(this.files.subarray(0, count), this.uses.subarray(0, count));
  }
}
