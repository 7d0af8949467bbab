import { type ChildProcess, fork } from "node:child_process";
import fs from "node:fs";
import type { JiebaEngine, JiebaReply, JiebaRequest, LoadRequest } from "./messages";
import { newScratchFolder } from "./scratch-folder";

interface JiebaOptions {
  entry: string;
  engine: JiebaEngine;
  /** How long a load, and a cut, may take before the process counts as hung. */
  loadMilliseconds: number;
  cutMilliseconds: number;
  userWords: LoadRequest["userWords"];
  onLoad: () => void;
  /** Called at most once, and not after `stop`. A lasting failure is one that another start would not mend. */
  onFailure: (reason: string, isLasting: boolean) => void;
}

interface Pending {
  resolve: (lengths: number[] | undefined) => void;
  deadline: NodeJS.Timeout;
}

/** One life of jieba's process. It keeps this process alive only while someone waits for it. */
export class JiebaProcess {
  isLoaded = false;
  /** The process makes and removes it, but cannot if it is killed meanwhile. */
  private readonly folder = newScratchFolder();
  private readonly child: ChildProcess;
  private readonly pending: Pending[] = [];
  private readonly loading: Promise<void>;
  private readonly ended: Promise<void>;
  private isStopped = false;

  constructor(private readonly options: JiebaOptions) {
    this.child = fork(options.entry, {
      execArgv: ["--expose-gc", "--max-semi-space-size=1", "--single-threaded"],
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
    this.loading = this.ask(
      { engine: options.engine, folder: this.folder, userWords: options.userWords },
      options.loadMilliseconds,
    ).then(() => {
      this.isLoaded = !this.isStopped;
      if (this.isLoaded) options.onLoad();
    });
    this.pending[0].deadline.unref();
    this.child.unref();
    this.child.channel?.unref();
  }

  /** Resolves when the load has ended, well or not. */
  async load(): Promise<void> {
    this.pending.at(0)?.deadline.ref();
    await this.loading;
  }

  /** The words of each run; nothing if the process ends first. */
  async cut(runs: string[]): Promise<string[][]> {
    // jieba cuts at a line feed and makes it a word, so one call serves all runs.
    const text = `${runs.join("\n")}\n`;
    const lengths = await this.ask(text, this.options.cutMilliseconds);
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

  /** Resolves once the process and its files are gone. */
  stop(): Promise<void> {
    this.isStopped = true;
    for (const { resolve, deadline } of this.pending.splice(0)) {
      clearTimeout(deadline);
      resolve(undefined);
    }
    this.child.ref();
    this.child.kill("SIGKILL");
    return this.ended;
  }

  private ask(request: JiebaRequest, milliseconds: number): Promise<number[] | undefined> {
    if (this.isStopped) return Promise.resolve(undefined);
    return new Promise((resolve) => {
      const check = (): void => {
        if (this.pending.includes(asked)) this.fail(`it gave no answer in ${milliseconds / 1000} s`, false);
      };
      // Timers run before input is read: if it was this process that stalled, the answer is waiting.
      const asked = { resolve, deadline: setTimeout(() => setImmediate(check), milliseconds) };
      this.pending.push(asked);
      // A send fails only when the process has gone, and its exit says why.
      if (this.child.connected) this.child.send(request, () => undefined);
    });
  }

  private receive(reply: JiebaReply): void {
    if (!Array.isArray(reply)) {
      this.fail(`it could not be loaded: ${reply.error}`, true);
      return;
    }
    const asked = this.pending.shift();
    clearTimeout(asked?.deadline);
    asked?.resolve(reply);
  }

  private fail(reason: string, isLasting: boolean): void {
    if (this.isStopped) return;
    void this.stop();
    this.options.onFailure(reason, isLasting);
  }
}
