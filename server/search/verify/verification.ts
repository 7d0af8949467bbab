// Decides where each batch of a pass is verified. A first page is quickest on this thread. Many files, a large file and
// any regular expression go to the pool, so that they use every core, can be stopped, and leave this thread free.
import { setImmediate } from "node:timers/promises";
import { LIMITS } from "../../../shared/limits";
import type { Candidate } from "../../backends/backend";
import { estimateTextBytes } from "../../documents/extraction/detection";
import { extractIndexed, releaseDocument } from "../../documents/loader";
import { hasNode } from "../../query/syntax";
import type { Segmenter } from "../../text/segmenter/segmenter";
import type { Piece } from "../lines/render";
import type { Answer, JobResults, Question } from "./messages";
import {
  type Counts,
  type FileTask,
  type Keeper,
  type Verdict,
  Verifier,
  type VerifierSpec,
} from "./verifier";
import type { VerifierPool } from "./verifier-pool";

/** Up to these, a pass is over before the threads would have started and become fast. */
const MAX_LOCAL = { files: 1500, bytes: 64 << 20, fileBytes: 2 << 20 };
/** The same for the files that a pass is sure to read, which it mostly has to render as well. */
const MAX_LOCAL_PAGE_FILES = 400;
const YIELD_INTERVAL_MS = 10;
/** A document that is not ASCII is held as UTF-16, and once more folded. */
const BYTES_PER_WIDE_UNIT = 4;

let lastPass = 0;

interface Services {
  pool: VerifierPool;
  segmenter: Segmenter;
  signal: AbortSignal;
  /** Candidates that fail this count as not matching. */
  isInScope(candidate: Candidate): boolean;
  onUnreadable: (notice: string) => void;
}

export class Verification {
  private readonly pass = ++lastPass;
  private readonly hasRegex: boolean;
  private readonly hasFilter: boolean;
  private readonly seen = { files: 0, bytes: 0 };
  private local?: Promise<Verifier>;
  private budgetMs: number = LIMITS.regexMilliseconds;
  private yieldAt = performance.now() + YIELD_INTERVAL_MS;
  private jobs = 0;
  private readonly waitingJobs: (() => void)[] = [];

  /** `minFiles` is how many files the pass is sure to read. */
  constructor(
    private readonly spec: VerifierSpec,
    private readonly services: Services,
    private readonly minFiles: number,
  ) {
    const { root } = spec.query;
    this.hasRegex = hasNode(root, "regex");
    this.hasFilter = hasNode(root, "filter");
  }

  /** Whether the pass has turned out large. */
  get isBulk(): boolean {
    return (
      this.minFiles > MAX_LOCAL_PAGE_FILES ||
      this.seen.files > MAX_LOCAL.files ||
      this.seen.bytes > MAX_LOCAL.bytes
    );
  }

  /** How many batches to have under way. Twice the threads, so that one slow batch leaves none of them idle. */
  get depth(): number {
    return this.isBulk ? 2 * this.services.pool.size : 1;
  }

  /** A verdict for each candidate. The hits of those before `renderFrom` are unlikely to be shown. */
  async verify(batch: Candidate[], renderFrom: number): Promise<(Verdict | undefined)[]> {
    const located = batch.map((candidate) => this.toTask(candidate, true));
    const tasks = located.filter((task) => task !== undefined);
    const verdicts = this.choosesPool(batch)
      ? await this.runJob("verify", tasks, located.slice(0, renderFrom).filter(Boolean).length)
      : await (await this.getLocal()).verify(tasks, this.keepDocument, this.checkpoint);
    let next = 0;
    return located.map((task) => task && verdicts[next++]);
  }

  async count(batch: Candidate[]): Promise<Counts> {
    const tasks = batch
      .map((candidate) => this.toTask(candidate, false))
      .filter((task) => task !== undefined);
    return this.choosesPool(batch)
      ? this.runJob("count", tasks)
      : (await this.getLocal()).count(tasks, this.checkpoint);
  }

  /** Reads a file again for its hit. Returns false if it no longer matches. */
  async render(candidate: Candidate, write: (piece: Piece) => Promise<void>): Promise<boolean> {
    const task = this.toTask(candidate, true);
    if (!task) return false;
    return this.choosesPool([candidate])
      ? this.runJob("render", [task], 0, write)
      : (await this.getLocal()).render(task, write);
  }

  /** Now and then lets the event loop handle other requests, and this one's cancellation. */
  async pause(): Promise<void> {
    if (performance.now() > this.yieldAt) {
      await setImmediate();
      this.yieldAt = performance.now() + YIELD_INTERVAL_MS;
    }
    this.checkpoint();
  }

  private readonly checkpoint = (): void => this.services.signal.throwIfAborted();

  /** Here a hit is rendered only once it is on the page, unless it shows nothing of the text. */
  private readonly keepDocument: Keeper = (pieces, document) => {
    const { rendering, printer } = this.spec;
    const { length, isAscii } = document.units;
    if (rendering.maxLines !== 0 || rendering.matches || printer)
      return { pieces, heldBytes: isAscii ? length : BYTES_PER_WIDE_UNIT * length };
    const rendered = [...pieces];
    releaseDocument(document);
    return { pieces: rendered, heldBytes: 0 };
  };

  private choosesPool(batch: Candidate[]): boolean {
    this.seen.files += batch.length;
    let largest = 0;
    for (const candidate of batch) {
      const size = estimateTextBytes(candidate);
      this.seen.bytes += size;
      largest = Math.max(largest, size);
    }
    return this.hasRegex || this.isBulk || largest > MAX_LOCAL.fileBytes;
  }

  private toTask(candidate: Candidate, mayRender: boolean): FileTask | undefined {
    const source = this.services.isInScope(candidate) ? candidate.locate() : undefined;
    if (!source) return undefined;
    const task: FileTask = { source };
    if (mayRender) task.hasBonusToCheck = candidate.hasBonusToCheck() || undefined;
    if (this.hasFilter || (this.spec.printer && source.kind !== "indexed")) {
      const { uri, path, root, repo, size, modified } = candidate;
      task.metadata = { uri, path, root, repo, size, modified };
    }
    return task;
  }

  private async getLocal(): Promise<Verifier> {
    await this.pause();
    const { segmenter, onUnreadable } = this.services;
    return (this.local ??= Verifier.create(this.spec, { segmenter, onUnreadable }));
  }

  private async answer(question: Question, write?: (piece: Piece) => Promise<void>): Promise<Answer> {
    const { segmenter, onUnreadable } = this.services;
    if (question.kind === "extract") return extractIndexed(question.source);
    if (question.kind === "cut") {
      await segmenter.prepare(question.runs, question);
      return question.runs.map((run) => segmenter.cut(run));
    }
    if (question.kind === "piece") await write?.(question.piece);
    else onUnreadable(question.notice);
    return undefined;
  }

  private async runJob<Kind extends keyof JobResults>(
    kind: Kind,
    files: FileTask[],
    renderFrom = 0,
    write?: (piece: Piece) => Promise<void>,
  ): Promise<JobResults[Kind]> {
    const { pool, signal } = this.services;
    const answer = (question: Question): Promise<Answer> => this.answer(question, write);
    const tasks = JSON.stringify(files);
    // A pass has no more jobs than the pool has cores, however slow they are.
    if (this.jobs < pool.size) this.jobs++;
    else await new Promise<void>((resolve) => this.waitingJobs.push(resolve));
    try {
      const { pass, spec, budgetMs } = this;
      const outcome = await pool.run({ kind, pass, spec, tasks, renderFrom, budgetMs }, { signal, answer });
      this.budgetMs = Math.min(LIMITS.regexMilliseconds, this.budgetMs + outcome.budgetMs - budgetMs);
      return outcome.result;
    } finally {
      const next = this.waitingJobs.shift();
      if (next) next();
      else this.jobs--;
    }
  }
}
