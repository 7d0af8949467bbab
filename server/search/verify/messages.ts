// The messages and the shared memory between the main thread and a verifier thread. A thread runs one job at a time.
import type { ExtractionOutcome } from "../../documents/extraction/messages";
import type { ExtractedSource } from "../../documents/loader";
import type { Piece } from "../lines/render";
import type { Counts, Verdict, VerifierSpec } from "./verifier";

export interface JobResults {
  /** Renders the hits of the files from `renderFrom` on, as far as they are small enough to send along. */
  verify: (Verdict | undefined)[];
  count: Counts;
  /** Sends the pieces of one file's hit as questions. False if it no longer matches. */
  render: boolean;
}

export interface Job<Kind extends keyof JobResults = keyof JobResults> {
  kind: Kind;
  /** The same for all jobs of a pass, so that a thread compiles its query once. */
  pass: number;
  spec: VerifierSpec;
  /** A list of `FileTask`, as JSON, which is several times faster than cloning many small objects. */
  tasks: string;
  renderFrom: number;
  /** The time that the search has left for regular expressions. */
  budgetMs: number;
}

/** What a job asks of the main thread. It waits for the answer. */
export type Question =
  | { kind: "cut"; runs: string[]; wait: boolean }
  | { kind: "extract"; source: ExtractedSource }
  | { kind: "piece"; piece: Piece }
  | { kind: "unreadable"; notice: string };

/** Where there is none, the answer only says that the job may go on. */
export interface Answers {
  cut: string[][];
  extract: ExtractionOutcome;
  piece: undefined;
  unreadable: undefined;
}

export type Answer = Answers[keyof Answers];

export type ToThread = Job | { kind: "answer"; answer: Answer };

export type FromThread =
  | Question
  | { kind: "done"; result: JobResults[keyof JobResults]; budgetMs: number }
  | { kind: "failed"; message: string; isInputError: boolean };

/** The slots of a shared Int32Array, since a thread can neither send nor receive while it scans. */
export const SHARED = {
  /** A counter that increases with each scan by a regular expression. */
  scan: 0,
  /** The CPU time that the current scan may take; 0 between scans. */
  timeoutMs: 1,
  /** The file descriptor from which to create a `CpuClock` for the thread. */
  threadStat: 2,
  /** Set by the main thread once the job is no longer wanted. */
  isCancelled: 3,
  /** Set by the thread once it has loaded its code. */
  hasStarted: 4,
} as const;
