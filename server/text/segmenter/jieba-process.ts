// The parent's side of the jieba child process, and the messages between the two. The child, jieba.entry.ts,
// imports only types from here.
import { type ChildProcess, fork } from "node:child_process";
import fs from "node:fs";
import { findAddressSpaceFlags } from "../../platform/address-space";
import { setAwakeTimeout } from "../../platform/awake-timer";
import { newScratchPath } from "./scratch-folder";

/** A request of this size takes a few milliseconds, so a healthy process keeps replying during a large job. */
const REQUEST_CHARACTERS = 10_000;

/** The native addon, and the WebAssembly build that replaces it where the addon cannot run. */
export type JiebaEngine = "nodejieba" | "jieba-wasm";

/**
 * A loaded engine. It uses only its dictionary: guessing new words (jieba's HMM) joins neighbours such as 该
 * and 锁, which would hide real words from a whole-word search.
 */
export type Cut = (text: string) => string[];

/** The first message to the child. It may create `folder` for its dictionary files. */
export interface LoadRequest {
  engine: JiebaEngine;
  folder: string;
  userWords: [word: string, frequency: number][];
}

/** Each later message is text to cut. */
type JiebaRequest = LoadRequest | string;

/** One reply per request, in order: the lengths of the text's words (empty for a load), or why loading failed. */
export type JiebaReply = number[] | { error: string };

interface JiebaOptions {
  entry: string;
  engine: JiebaEngine;
  /** How long the process may be silent, while loading and while cutting, before it counts as hung. */
  loadTimeoutMs: number;
  cutTimeoutMs: number;
  userWords: LoadRequest["userWords"];
  onLoad: () => void;
  /** Called at most once, and never after `stop`. A failure is permanent if a restart would not fix it. */
  onFailure: (reason: string, isPermanent: boolean) => void;
}

/** One jieba child process, from start to exit. It keeps the parent alive only while a caller is waiting for it. */
export class JiebaProcess {
  isLoaded = false;
  /** The child creates and removes this folder. The parent removes it too, in case the child is killed. */
  private readonly folder = newScratchPath();
  private readonly child: ChildProcess;
  private readonly pending: ((lengths: number[] | undefined) => void)[] = [];
  /** Runs while a reply is outstanding, and restarts at each reply. */
  private watchdog: NodeJS.Timeout | undefined;
  private readonly loading: Promise<void>;
  private readonly ended: Promise<void>;
  private isStopped = false;

  constructor(private readonly options: JiebaOptions) {
    this.child = fork(options.entry, {
      execArgv: [...findAddressSpaceFlags(1), "--max-semi-space-size=1", "--single-threaded"],
      env: { ...process.env, ELECTRON_RUN_AS_NODE: "1" },
      stdio: ["ignore", "ignore", "ignore", "ipc"],
    });
    this.child.on("message", (reply: JiebaReply) => this.receive(reply));
    this.ended = new Promise<void>((resolve) => {
      this.child.on("error", (error) => {
        this.fail(`its process failed: ${error.message}`, false);
        resolve();
      });
      this.child.on("exit", (code, signal) => {
        this.fail(`its process ended with ${signal ?? `status ${code ?? 0}`}`, false);
        resolve();
      });
    })
      .then(() => fs.promises.rm(this.folder, { recursive: true, force: true }))
      .catch(() => undefined);
    const { engine, userWords } = options;
    this.loading = this.send({ engine, folder: this.folder, userWords }).then(() => {
      this.isLoaded = !this.isStopped;
      if (this.isLoaded) options.onLoad();
    });
    this.watchdog?.unref();
    this.child.unref();
    this.child.channel?.unref();
  }

  /** Resolves when loading has succeeded or failed. */
  async load(): Promise<void> {
    this.watchdog?.ref();
    await this.loading;
  }

  /** The words of each run. Runs are missing from the result if the process ends first. */
  async cut(runs: string[]): Promise<string[][]> {
    const requests: string[][] = [];
    let room = 0;
    for (const run of runs) {
      if (room <= 0) {
        requests.push([]);
        room = REQUEST_CHARACTERS;
      }
      requests[requests.length - 1].push(run);
      room -= run.length + 1;
    }
    return (await Promise.all(requests.map((request) => this.cutBatch(request)))).flat();
  }

  /** Resolves once the process and its files are gone. */
  stop(): Promise<void> {
    this.isStopped = true;
    clearTimeout(this.watchdog);
    for (const resolve of this.pending.splice(0)) resolve(undefined);
    this.child.ref();
    this.child.kill("SIGKILL");
    return this.ended;
  }

  private async cutBatch(runs: string[]): Promise<string[][]> {
    // jieba returns a line feed as a word of its own, so one call can cut all the runs.
    const text = `${runs.join("\n")}\n`;
    const lengths = await this.send(text);
    if (!lengths) return [];
    let at = 0;
    let next = 0;
    return runs.map((run) => {
      const words: string[] = [];
      for (const end = at + run.length; at < end;) words.push(text.slice(at, (at += lengths[next++])));
      at += lengths[next++];
      return words;
    });
  }

  private send(request: JiebaRequest): Promise<number[] | undefined> {
    if (this.isStopped) return Promise.resolve(undefined);
    return new Promise((resolve) => {
      if (this.pending.push(resolve) === 1) this.restartWatchdog();
      // A send fails only if the process has exited, and the exit handler reports that.
      if (this.child.connected) this.child.send(request, () => undefined);
    });
  }

  private receive(reply: JiebaReply): void {
    if (!Array.isArray(reply)) {
      this.fail(`it could not be loaded: ${reply.error}`, true);
      return;
    }
    this.pending.shift()?.(reply);
    this.restartWatchdog();
  }

  private restartWatchdog(): void {
    clearTimeout(this.watchdog);
    if (this.pending.length === 0) return;
    const milliseconds = this.isLoaded ? this.options.cutTimeoutMs : this.options.loadTimeoutMs;
    this.watchdog = setAwakeTimeout(
      () => this.fail(`it gave no answer in ${milliseconds / 1000} s`, false),
      milliseconds,
    );
  }

  private fail(reason: string, isPermanent: boolean): void {
    if (this.isStopped) return;
    void this.stop();
    this.options.onFailure(reason, isPermanent);
  }
}
