export interface Pattern {
  source: string;
  flags: string;
}

/** What a thread is asked to do. `budgetMs` is the processor time left to the search, in milliseconds. */
export interface Job {
  patterns: Pattern[];
  texts: string[];
  wantsCaptures: boolean;
  budgetMs: number;
}

export interface JobResult {
  /** Start and end of each match, for each text and, within it, each pattern. */
  offsets: Int32Array<ArrayBuffer>;
  /** Where each of those lists ends in `offsets`. */
  ends: number[];
  captures: Map<number, string[]>;
  budgetMs: number;
}

export type Reply = JobResult | { failure: string };

/** The places in the shared Int32Array by which a thread shows its progress while it can send no message. */
export const PROGRESS = {
  /** Changes with each scan of one text for one pattern. */
  scan: 0,
  /** The milliseconds of work that the scan may take; 0 between jobs. */
  timeoutMs: 1,
  /** What a `WorkClock` for the thread is made from. */
  threadStat: 2,
} as const;
