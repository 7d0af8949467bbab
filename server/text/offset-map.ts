/** A piece of a source, and what stands for it in a view. Ends are excluded. */
interface MappedPiece {
  sourceStart: number;
  sourceEnd: number;
  viewStart: number;
  viewEnd: number;
}

const [SOURCE_START, SOURCE_END, VIEW_START, VIEW_END, FIELDS] = [0, 1, 2, 3, 4];
const NO_PIECES = new Int32Array(0);

/**
 * Maps between the offsets of a view and those of its source. Only the pieces whose length changed are stored, in a
 * typed array, since a file of escapes has millions.
 */
export class OffsetMap {
  private fields = NO_PIECES;
  private length = 0;

  get isEmpty(): boolean {
    return this.length === 0;
  }

  /** Pieces are recorded in order. */
  readonly record = (sourceStart: number, sourceLength: number, viewLength: number): void => {
    const at = this.length;
    if (at === this.fields.length) {
      const grown = new Int32Array(2 * at + 4 * FIELDS);
      grown.set(this.fields);
      this.fields = grown;
    }
    const { fields } = this;
    const shift = at > 0 ? fields[at - FIELDS + VIEW_END] - fields[at - FIELDS + SOURCE_END] : 0;
    fields[at + SOURCE_START] = sourceStart;
    fields[at + SOURCE_END] = sourceStart + sourceLength;
    fields[at + VIEW_START] = sourceStart + shift;
    fields[at + VIEW_END] = sourceStart + shift + viewLength;
    this.length += FIELDS;
  };

  /**
   * An offset inside a piece snaps outward, so that a match covers all of its source. A piece that the view leaves out
   * stays outside a match that only touches it.
   */
  toSource(offset: number, side: "start" | "end"): number {
    const { fields } = this;
    const at = this.findLastBefore(VIEW_START, side === "start" ? offset + 1 : offset);
    if (at < 0) return offset;
    if (offset >= fields[at + VIEW_END]) return fields[at + SOURCE_END] + offset - fields[at + VIEW_END];
    return fields[at + (side === "start" ? SOURCE_START : SOURCE_END)];
  }

  /** The first offset of the view at which a match starts no earlier than at `offset` in the source. */
  fromSource(offset: number): number {
    const { fields } = this;
    const at = this.findLastBefore(SOURCE_START, offset);
    return at < 0 ? offset : fields[at + VIEW_END] + Math.max(0, offset - fields[at + SOURCE_END]);
  }

  /** The pieces that overlap a range of the source. */
  *listPieces(from = 0, to = Infinity): Generator<MappedPiece> {
    const { fields } = this;
    let at = this.findLastBefore(SOURCE_END, from + 1) + FIELDS;
    for (; at < this.length && fields[at + SOURCE_START] < to; at += FIELDS)
      yield {
        sourceStart: fields[at + SOURCE_START],
        sourceEnd: fields[at + SOURCE_END],
        viewStart: fields[at + VIEW_START],
        viewEnd: fields[at + VIEW_END],
      };
  }

  /** Where the last piece is stored whose `field` is below `limit`; -FIELDS if there is none. */
  private findLastBefore(field: number, limit: number): number {
    let low = 0;
    for (let high = this.length / FIELDS; low < high;) {
      const middle = (low + high) >>> 1;
      if (this.fields[middle * FIELDS + field] < limit) low = middle + 1;
      else high = middle;
    }
    return (low - 1) * FIELDS;
  }
}
