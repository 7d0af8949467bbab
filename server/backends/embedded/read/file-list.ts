/** Keeps a sum within 31 bits, far past the point where BM25 stops growing. */
export const MOST_FREQUENCY = 1 << 29;

/** The files that hold a term, ascending, with what the index knows of the term in each. */
export class FileList {
  constructor(
    readonly files: Int32Array,
    /** Uses, each times its fit. */
    readonly frequencies: Int32Array,
    /** The best fit of any use, and of any prominent use (0 for none). */
    readonly fits: Uint8Array,
    readonly prominentFits: Uint8Array,
  ) {}

  static ofLength(length: number): FileList {
    // For a short list an allocation costs more than filling it, so the four arrays share one.
    const memory = new ArrayBuffer(10 * length);
    return new FileList(
      new Int32Array(memory, 0, length),
      new Int32Array(memory, 4 * length, length),
      new Uint8Array(memory, 8 * length, length),
      new Uint8Array(memory, 9 * length, length),
    );
  }

  get length(): number {
    return this.files.length;
  }

  /**
   * The files in both lists, for a term made of both: it is at most as frequent, and fits at most as well, as
   * either piece. `prominence` says whether both pieces, or one, must be prominent.
   */
  with(other: FileList, prominence: "both" | "either"): FileList {
    const both = FileList.ofLength(Math.min(this.length, other.length));
    const pick = prominence === "both" ? Math.min : Math.max;
    let count = 0;
    for (let i = 0, j = 0; i < this.files.length && j < other.files.length;) {
      if (this.files[i] < other.files[j]) i++;
      else if (this.files[i] > other.files[j]) j++;
      else {
        const fit = Math.min(this.fits[i], other.fits[j]);
        both.files[count] = this.files[i];
        both.frequencies[count] = Math.min(this.frequencies[i], other.frequencies[j]);
        both.fits[count] = fit;
        both.prominentFits[count++] = Math.min(fit, pick(this.prominentFits[i++], other.prominentFits[j++]));
      }
    }
    return both.first(count);
  }

  /** The files in either list, for a term that may be either. */
  or(other: FileList): FileList {
    const either = FileList.ofLength(this.length + other.length);
    let count = 0;
    const absorb = (list: FileList, at: number): void => {
      either.frequencies[count] = Math.min(MOST_FREQUENCY, either.frequencies[count] + list.frequencies[at]);
      either.fits[count] = Math.max(either.fits[count], list.fits[at]);
      either.prominentFits[count] = Math.max(either.prominentFits[count], list.prominentFits[at]);
    };
    for (let i = 0, j = 0; i < this.length || j < other.length; count++) {
      const file =
        j === other.length || (i < this.length && this.files[i] < other.files[j])
          ? this.files[i]
          : other.files[j];
      either.files[count] = file;
      if (i < this.length && this.files[i] === file) absorb(this, i++);
      if (j < other.length && other.files[j] === file) absorb(other, j++);
    }
    return either.first(count);
  }

  first(count: number): FileList {
    const { files, frequencies, fits, prominentFits } = this;
    return new FileList(
      files.subarray(0, count),
      frequencies.subarray(0, count),
      fits.subarray(0, count),
      prominentFits.subarray(0, count),
    );
  }
}
