export interface Pattern {
  source: string;
  flags: string;
}

/** What a thread is asked to do. `credit` is the time left to the search, in milliseconds. */
export interface Job {
  patterns: Pattern[];
  texts: string[];
  wantsCaptures: boolean;
  credit: number;
}

export interface Outcome {
  /** Start and end of each match, for each text and, within it, each pattern. */
  offsets: Int32Array<ArrayBuffer>;
  /** Where each of those lists ends in `offsets`. */
  ends: number[];
  captures: Map<number, string[]>;
  credit: number;
}

export type Reply = Outcome | { failure: string };

/** Milliseconds on a clock that all threads share, and that setting the time does not move. */
export function clock(): number {
  return Number(process.hrtime.bigint()) / 1e6;
}
