import { findPartitionPoint } from "../platform/partition-point";

/** Maps between the offsets of a view and those of its source. Only the pieces whose length changed are stored. */
export class OffsetMap {
  private readonly viewStarts: number[] = [];
  private readonly viewEnds: number[] = [];
  private readonly sourceStarts: number[] = [];
  private readonly sourceEnds: number[] = [];

  get isEmpty(): boolean {
    return this.viewStarts.length === 0;
  }

  readonly record = (sourceStart: number, sourceLength: number, viewLength: number): void => {
    const viewStart = sourceStart + (this.viewEnds.at(-1) ?? 0) - (this.sourceEnds.at(-1) ?? 0);
    this.viewStarts.push(viewStart);
    this.viewEnds.push(viewStart + viewLength);
    this.sourceStarts.push(sourceStart);
    this.sourceEnds.push(sourceStart + sourceLength);
  };

  /** An offset inside a character's expansion snaps outward, so that a match covers the whole source character. */
  toSource(offset: number, side: "start" | "end"): number {
    const piece = findPartitionPoint(this.viewStarts, (start) => start < offset) - 1;
    if (piece < 0) return offset;
    if (offset >= this.viewEnds[piece]) return this.sourceEnds[piece] + offset - this.viewEnds[piece];
    return side === "start" ? this.sourceStarts[piece] : this.sourceEnds[piece];
  }

  /** The first offset of the view at which a match starts no earlier than at `offset` in the source. */
  fromSource(offset: number): number {
    const piece = findPartitionPoint(this.sourceStarts, (start) => start < offset) - 1;
    return piece < 0 ? offset : this.viewEnds[piece] + Math.max(0, offset - this.sourceEnds[piece]);
  }
}
