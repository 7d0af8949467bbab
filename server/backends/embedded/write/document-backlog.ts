// The files that wait for their text to be extracted. One may take minutes, so they are worked off beside the rounds
// of changes, and a saved text file never waits for them.
import { setTimeout as sleep } from "node:timers/promises";
import type { Progress } from "../../../../shared/status";
import type { FileEntry, FileStamps } from "../../../platform/file-entry";
import type { DocumentFeed } from "./document-batches";
import type { WriterSegment } from "./writer-segment";

const RETRY_MS = 2000;

interface BacklogOptions {
  /** Indexes what `take` gives, and calls `finish` for each batch. */
  index(signal: AbortSignal): Promise<void>;
  onFailure(error: unknown): void;
  onDrained(): void;
}

export class DocumentBacklog implements DocumentFeed {
  /** By path: the version to index, whether it waits or is being extracted. */
  private readonly pending = new Map<string, FileEntry>();
  /** The next is the last. An entry that is no longer pending is passed over. */
  private waiting: FileEntry[] = [];
  private done = 0;
  private stopping = new AbortController();
  private isStopped = false;
  private running?: Promise<void>;

  constructor(private readonly options: BacklogOptions) {}

  get isBusy(): boolean {
    return this.pending.size > 0 && !this.isStopped;
  }

  /** Undefined when no file is pending. */
  get progress(): Progress | undefined {
    const { done, pending } = this;
    return pending.size > 0 ? { done, total: done + pending.size } : undefined;
  }

  /** The stamps of the indexed files together with the pending ones, none of which may be indexed. */
  joinStamps(indexed: Required<FileStamps>): FileStamps {
    const { pending } = this;
    return {
      get size() {
        return indexed.size + pending.size;
      },
      get: (path) => indexed.get(path) ?? pending.get(path)?.stamp,
      has: (path) => indexed.has(path) || pending.has(path),
      keys: () => [...indexed.keys(), ...pending.keys()],
      findUnchangedSize: (path) => indexed.findUnchangedSize(path),
    };
  }

  /** The latest changes go first, and of those the smallest files. Nothing is extracted before `start`. */
  add(entries: FileEntry[]): void {
    for (const entry of entries.toSorted((left, right) => right.size - left.size)) {
      this.pending.set(entry.path, entry);
      this.waiting.push(entry);
    }
  }

  remove(path: string): void {
    this.pending.delete(path);
  }

  start(): void {
    if (this.isBusy) this.running ??= this.run();
  }

  take(): FileEntry | undefined {
    let entry = this.waiting.pop();
    while (entry && !this.isWanted(entry)) entry = this.waiting.pop();
    return entry;
  }

  isWanted(entry: FileEntry): boolean {
    return this.pending.get(entry.path) === entry;
  }

  /** Takes a built batch off the backlog, and returns it without the files that have changed or gone meanwhile. */
  finish(segment: WriterSegment, batch: FileEntry[]): FileEntry[] {
    const current = batch.filter((entry) => this.isWanted(entry));
    const paths = new Set(current.map(({ path }) => path));
    segment.forEachLive((path, docId) => {
      if (!paths.has(path)) segment.delete(docId);
    });
    for (const path of paths) this.pending.delete(path);
    this.done += current.length;
    return current;
  }

  /** Forgets every file, and stops the work on them. */
  clear(): void {
    this.pending.clear();
    this.waiting = [];
    this.stopping.abort();
    this.stopping = new AbortController();
  }

  /** Ends the work for good. The files stay listed, so that the texts extracted so far are kept for the next start. */
  stop(): void {
    this.isStopped = true;
    this.stopping.abort();
  }

  listPaths(): string[] {
    return [...this.pending.keys()];
  }

  async settled(): Promise<void> {
    await this.running;
  }

  private async run(): Promise<void> {
    do {
      const { signal } = this.stopping;
      try {
        await this.options.index(signal);
      } catch (error) {
        if (signal.aborted) continue;
        this.options.onFailure(error);
        this.waiting = [...this.pending.values()];
        await sleep(RETRY_MS, undefined, { signal }).catch(() => undefined);
      }
    } while (this.isBusy);
    this.done = 0;
    this.running = undefined;
    this.options.onDrained();
  }
}
