/** Maps offsets in a folded text back to its source. Only the pieces whose length changed are stored. */
export class OffsetMap {
  private readonly foldedStarts: number[] = [];
  private readonly foldedEnds: number[] = [];
  private readonly sourceStarts: number[] = [];
  private readonly sourceEnds: number[] = [];

  readonly record = (sourceStart: number, sourceLength: number, foldedLength: number): void => {
    const foldedStart = sourceStart + (this.foldedEnds.at(-1) ?? 0) - (this.sourceEnds.at(-1) ?? 0);
    this.foldedStarts.push(foldedStart);
    this.foldedEnds.push(foldedStart + foldedLength);
    this.sourceStarts.push(sourceStart);
    this.sourceEnds.push(sourceStart + sourceLength);
  };

  /** An offset inside a character's expansion snaps outward, so that a match covers the whole source character. */
  toSource(offset: number, side: "start" | "end"): number {
    let piece = -1;
    for (let high = this.foldedStarts.length; high - piece > 1;) {
      const middle = (piece + high) >> 1;
      if (this.foldedStarts[middle] < offset) piece = middle;
      else high = middle;
    }
    if (piece < 0) return offset;
    if (offset >= this.foldedEnds[piece]) return this.sourceEnds[piece] + offset - this.foldedEnds[piece];
    return side === "start" ? this.sourceStarts[piece] : this.sourceEnds[piece];
  }
}
