import { setTimeout as sleep } from "node:timers/promises";
import type { FolderSettings } from "../../shared/settings";
import type { FolderStatus } from "../../shared/status";
import { type Log, errorMessage } from "../platform/errors";
import type { FileChanges, FileStamps } from "../platform/file-entry";
import { covers, type Subtree } from "./crawl/coverage";
import { crawlAll, crawlPaths } from "./crawl/crawl";
import { type CrawlRecord, CrawlRecorder } from "./crawl/crawl-record";
import type { CrawlResult } from "./crawl/crawl-result";
import { explainPath, FolderTree } from "./crawl/folder-tree";
import { COARSE_TICK_MS } from "./crawl/stamp";
import { PendingPaths, WHOLE_TREE } from "./pending-paths";
import type { CrawlScope } from "./rules/path-filter";
import { ChangeFeed } from "./watch/change-feed";

/** Receives a folder's changes from a `FolderTracker`: the local index, or a push to a cluster. */
export interface FileSink {
  readonly stamps: FileStamps;
  /** Resolves once `stamps` reflects the changes. Calls never overlap. */
  apply(changes: FileChanges): Promise<void>;
}

const FIRST_RETRY_MS = 500;
const MAX_RETRY_MS = 60_000;

interface TrackerOptions extends CrawlScope {
  sink: FileSink;
  log: Log;
  watch: boolean;
  /** Called when busy, watching or skipped has changed. */
  onChange?: () => void;
}

/**
 * Keeps a sink in sync with a folder. It works in rounds that never overlap: take the pending paths that are
 * due, crawl them, and apply the difference to the sink. A watcher event only schedules a crawl; what changed
 * is always determined from the disk.
 */
export class FolderTracker {
  /** Of the last crawl, if that was a full one without a watcher, and gave no warning. */
  record?: CrawlRecord;
  private scope: CrawlScope;
  private tree: FolderTree;
  private feed?: ChangeFeed;
  private readonly pending = new PendingPaths();
  private readonly closing = new AbortController();
  private running?: Promise<void>;
  private working = true;
  /** Rounds that have failed in a row. */
  private failures = 0;
  private skippedFiles: ReadonlyMap<string, string> = new Map();
  private warned: string[] = [];
  private notifiedState = "";
  private readonly idleWaiters: (() => void)[] = [];
  private readonly crawlWaiters: (() => void)[] = [];
  private readonly catchUpWaiters: ((isCurrent: boolean) => void)[] = [];
  /** A round that a caller waits for is not charged, or frequent calls would hold up the watcher's own rounds. */
  private isCatchingUp = false;

  constructor(private readonly options: TrackerOptions) {
    this.scope = options;
    this.tree = new FolderTree(options);
    this.pending.addUrgent(WHOLE_TREE);
  }

  /**
   * True until the first crawl is applied and the watcher is ready, while a batch is being applied or
   * retried, and from a loss of events until the crawl that makes up for it.
   */
  get busy(): boolean {
    return !this.closing.signal.aborted && (this.working || this.failures > 0 || this.isBehind);
  }

  get watching(): FolderStatus["watching"] {
    if (!this.options.watch || this.closing.signal.aborted) return "off";
    return this.feed?.hasFallenBack ? "poll" : this.scope.settings.watch;
  }

  /** The reason for each path that no rule excludes but that cannot be indexed. */
  get skipped(): ReadonlyMap<string, string> {
    return this.skippedFiles;
  }

  /** The warnings that still apply. */
  get warnings(): readonly string[] {
    return this.warned;
  }

  private get isBehind(): boolean {
    return this.pending.hasUrgent || this.pending.hasLostEvents;
  }

  start(): void {
    this.running ??= this.run();
  }

  async settled(): Promise<void> {
    if (this.busy) await new Promise<void>((resolve) => this.idleWaiters.push(resolve));
  }

  configure(settings: FolderSettings): void {
    this.scope = { ...this.scope, settings };
    this.request(WHOLE_TREE);
  }

  /** Resolves once a crawl that started after this call has been applied. */
  async rescan(): Promise<void> {
    if (this.closing.signal.aborted) return;
    this.request(WHOLE_TREE);
    await new Promise<void>((resolve) => this.crawlWaiters.push(resolve));
  }

  /**
   * Resolves true once every change made on disk before this call has been applied, and false if the tracker is
   * closed or the round fails. It waits for two rounds at most, the one that is running and one for all callers.
   */
  async catchUp(): Promise<boolean> {
    if (!this.running || this.closing.signal.aborted) return false;
    this.pending.wake();
    return new Promise((resolve) => this.catchUpWaiters.push(resolve));
  }

  /** Crawls a relative path now, without waiting for an event. */
  refresh(path: string): void {
    this.request(this.tree.findCrawlStart(path));
  }

  /** Whether the sink has the very files that another client would find in this part of the folder. */
  covers(subtree: Subtree): boolean {
    // One of them is that the folder has too many files, of which a part of it may lack any.
    return (
      this.tree.scope === this.scope &&
      (subtree.path === "" || this.warned.length === 0) &&
      covers(this.tree, subtree)
    );
  }

  /** Why a path is not passed to the sink; undefined if it is, or would be once it exists. */
  explain(path: string): string | undefined {
    return explainPath(this.tree.scope === this.scope ? this.tree : new FolderTree(this.scope), path);
  }

  /** Resolves once the current call to the sink, if any, has ended. No further call is made. */
  async close(): Promise<void> {
    this.closing.abort();
    for (const resolve of this.catchUpWaiters.splice(0)) resolve(false);
    this.pending.addUrgent(WHOLE_TREE);
    await this.running;
    await this.feed?.close();
    for (const resolve of [...this.idleWaiters.splice(0), ...this.crawlWaiters.splice(0)]) resolve();
  }

  private request(path: string): void {
    this.pending.addUrgent(path);
    this.notifyState();
  }

  private async run(): Promise<void> {
    const { root, watch, log } = this.options;
    if (watch) this.feed = new ChangeFeed(root, this.pending, log);
    while (!this.closing.signal.aborted) {
      this.working = this.isBehind;
      await (this.catchUpWaiters.length > 0 ? this.runCatchUp() : this.tryRound(this.pending.takeDue()));
      this.working = false;
      this.notifyState();
      if (this.catchUpWaiters.length === 0) await this.pending.wait();
    }
  }

  private async runCatchUp(): Promise<void> {
    const waiters = this.catchUpWaiters.splice(0);
    if (!(await this.feed?.flush())) this.pending.add(WHOLE_TREE, 0);
    this.working = this.isBehind;
    this.isCatchingUp = true;
    await this.tryRound(this.pending.takeAll());
    this.isCatchingUp = false;
    for (const resolve of waiters) resolve(this.failures === 0 && !this.closing.signal.aborted);
  }

  private async tryRound(due: Set<string>): Promise<void> {
    if (due.size === 0) return;
    const waiters = this.crawlWaiters.splice(0);
    try {
      // After a failure the tree is ahead of the sink, and only a full crawl finds the difference.
      await this.runRound(this.failures > 0 ? due.add(WHOLE_TREE) : due);
      this.failures = 0;
      for (const resolve of waiters) resolve();
    } catch (error) {
      this.crawlWaiters.push(...waiters);
      if (this.closing.signal.aborted) return;
      const message = `Could not index the changes in ${this.options.root}; trying again: ${errorMessage(error)}`;
      this.options.log(this.failures === 0 ? "warning" : "info", message);
      this.pending.add(WHOLE_TREE, Math.min(FIRST_RETRY_MS * 2 ** this.failures++, MAX_RETRY_MS));
    }
  }

  private async runRound(due: ReadonlySet<string>): Promise<void> {
    const { signal } = this.closing;
    const result = await this.crawl(due);
    this.tree = result.tree;
    this.reportProblems(result);
    for (const path of this.feed ? result.pathsToRecheck : []) this.pending.add(path, COARSE_TICK_MS);
    // A timer can fire early, as it counts from the start of the event loop's turn.
    while (performance.now() < result.readableAt) await sleep(result.readableAt - performance.now());
    signal.throwIfAborted();
    const outcomes = await Promise.allSettled([this.apply(result), this.feed?.follow(this.tree, signal)]);
    for (const outcome of outcomes) if (outcome.status === "rejected") throw outcome.reason;
  }

  private async crawl(due: ReadonlySet<string>): Promise<CrawlResult> {
    const start = performance.now();
    const written = this.feed?.beginCrawl(due) ?? new Set<string>();
    const input = { stamps: this.options.sink.stamps, written, signal: this.closing.signal };
    const partial = due.has(WHOLE_TREE) ? undefined : await crawlPaths(this.tree, due, input);
    const recorder = partial || this.options.watch ? undefined : new CrawlRecorder();
    const result = partial ?? (await crawlAll(this.scope, input, recorder));
    this.record = recorder?.finish(result);
    const elapsed = performance.now() - start;
    for (const path of due) this.charge(path, path === WHOLE_TREE ? elapsed : elapsed / due.size);
    return result;
  }

  private async apply(result: CrawlResult): Promise<void> {
    const changes = result.changes();
    if (changes.changed.length + changes.removed.length === 0) return;
    this.working = true;
    this.notifyState();
    const bytes = changes.changed.reduce((sum, { size }) => sum + size, 1);
    const start = performance.now();
    await this.options.sink.apply(changes);
    const elapsed = performance.now() - start;
    for (const [path, size] of result.writtenBytes) this.charge(path, (elapsed * size) / bytes);
  }

  private charge(path: string, costMs: number): void {
    if (!this.isCatchingUp) this.pending.charge(path, costMs);
  }

  private reportProblems(result: CrawlResult): void {
    const { log, onChange } = this.options;
    const { tree } = result;
    const warnings = result.warnings();
    for (const warning of warnings) if (!this.warned.includes(warning)) log("warning", warning);
    // Only a full crawl can tell that a warning no longer applies.
    this.warned = result.isFullCrawl ? warnings : [...new Set([...this.warned, ...warnings])];
    const before = this.skippedFiles;
    if (
      before.size === tree.skipped.size &&
      [...before].every(([path, why]) => tree.skipped.get(path) === why)
    )
      return;
    this.skippedFiles = new Map(tree.skipped);
    onChange?.();
  }

  private notifyState(): void {
    const state = `${String(this.busy)} ${this.watching}`;
    if (state !== this.notifiedState) {
      this.notifiedState = state;
      this.options.onChange?.();
    }
    if (!this.busy) for (const resolve of this.idleWaiters.splice(0)) resolve();
  }
}
