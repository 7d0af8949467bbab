// The processor time that a search's regular expressions may take. It is a token bucket: each scanned character refills
// it, up to the limit. So a well-behaved regex can scan any amount of text, but cannot save up time for a later runaway.
import { LIMITS } from "../../../shared/limits";
import { errorMessage, InputError } from "../../platform/errors";
import type { CpuClock } from "./cpu-clock";

const REFILL_MS_PER_CHARACTER = 0.001;
/** During a scan, its timeout is the budget plus this advance on the refill. */
const ADVANCE_MS_PER_CHARACTER = 0.0001;
/** The fixed cost of a file, and of a scan, in characters. */
const FILE_CHARACTERS = 100;
const SCAN_CHARACTERS = 2;
/** Reading the CPU clock costs more than scanning a small file, so the budget is updated only this often. */
const UPDATE_INTERVAL_MS = 50;

export function createTimeoutError(): InputError {
  return new InputError(
    `The regular expression takes too long and was stopped at the time limit of ${LIMITS.regexMilliseconds / 1000} seconds of processor time. ` +
      "It probably backtracks: avoid a repetition inside a repetition, as in (a+)+.",
  );
}

export class RegexBudget {
  private leftMs: number = LIMITS.regexMilliseconds;
  private refillMs = 0;
  /** The time on the clock that scans have taken since the last update. */
  private scanningMs = 0;

  /** `announce` gets each scan's timeout before it starts, and 0 after it. Only another thread can enforce that. */
  constructor(
    private readonly clock: Pick<CpuClock, "lap">,
    private readonly announce: (timeoutMs: number) => void,
  ) {}

  /** Starts a stretch of work with the time that its search has left. */
  start(leftMs: number): void {
    this.clock.lap();
    this.leftMs = leftMs;
    this.refillMs = this.scanningMs = 0;
  }

  /** Returns the time that is left, and throws if there is none. */
  update(): number {
    const spentMs = Math.min(this.scanningMs, this.clock.lap());
    this.leftMs = Math.min(LIMITS.regexMilliseconds, this.leftMs + this.refillMs - spentMs);
    this.refillMs = this.scanningMs = 0;
    if (this.leftMs < 0) throw createTimeoutError();
    return this.leftMs;
  }

  addFile(length: number): void {
    this.refillMs += (length + FILE_CHARACTERS) * REFILL_MS_PER_CHARACTER;
  }

  /** Runs one scan, and charges for it. */
  scan(expression: RegExp, text: string, from: number): RegExpExecArray | null {
    if (this.scanningMs > UPDATE_INTERVAL_MS) this.update();
    const started = performance.now();
    this.announce(this.leftMs + (text.length - from) * ADVANCE_MS_PER_CHARACTER + 1);
    try {
      expression.lastIndex = from;
      const match = expression.exec(text);
      const scanned = match ? expression.lastIndex - from : 0;
      this.refillMs += (scanned + SCAN_CHARACTERS) * REFILL_MS_PER_CHARACTER;
      return match;
    } catch (error) {
      const cause = errorMessage(error).split(": ").at(-1) ?? "";
      throw new InputError(`The regular expression is too complex to run: ${cause}.`);
    } finally {
      this.announce(0);
      this.scanningMs += performance.now() - started;
    }
  }
}
