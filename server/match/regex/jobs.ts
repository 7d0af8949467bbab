// The messages and shared memory between the main thread and a regex thread. A job runs each pattern over each text;
// a scan is one pattern over one text.

export interface Pattern {
  source: string;
  flags: string;
}

/** `budgetMs` is the CPU time that the search has left. */
export interface Job {
  patterns: Pattern[];
  texts: string[];
  wantsCaptures: boolean;
  budgetMs: number;
}

export interface JobResult {
  /** Start and end of each match, for each text and, within it, each pattern. */
  offsets: Int32Array<ArrayBuffer>;
  /** The end of each (text, pattern) list in `offsets`. */
  ends: number[];
  captures: Map<number, string[]>;
  budgetMs: number;
}

export type Reply = JobResult | { failure: string };

/**
 * The slots of the shared Int32Array through which a thread reports progress, as it cannot send messages during a
 * scan.
 */
export const PROGRESS = {
  /** A counter that increases with each scan. */
  scan: 0,
  /** The CPU time that the current scan may take; 0 between jobs. */
  timeoutMs: 1,
  /** The file descriptor from which to create a `CpuClock` for the thread. */
  threadStat: 2,
} as const;
