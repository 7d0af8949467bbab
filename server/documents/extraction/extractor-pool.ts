// The parent's side of the extractor processes. Each takes one file at a time, so a crash or a hang costs that file.
import { type ChildProcess, fork } from "node:child_process";
import { findAddressSpaceFlags } from "../../platform/address-space";
import { setAwakeTimeout } from "../../platform/awake-timer";
import { entryPath } from "../../platform/entry-path";
import { errorMessage } from "../../platform/errors";
import { couldNotExtract, takesTooLong } from "../skip-reasons";
import { countExtractors } from "./concurrency";
import type { ExtractorReply, ExtractorRequest, ExtractorResult } from "./messages";

const IDLE_TIMEOUT_MS = 3000;

interface Caps {
  seconds: number;
  memoryMB: number;
}

/** Starts processes as files come, and ends them when none has come for a while. */
export class ExtractorPool {
  private readonly idle: ExtractorProcess[] = [];
  private readonly waiting: (() => void)[] = [];
  private running = 0;
  private idleTimer?: NodeJS.Timeout;

  constructor(private readonly caps: Caps) {}

  /** Rejects only if it is aborted. */
  async run(request: ExtractorRequest, signal?: AbortSignal): Promise<ExtractorResult> {
    if (this.running < countExtractors()) this.running++;
    else await new Promise<void>((resolve) => this.waiting.push(resolve));
    try {
      signal?.throwIfAborted();
      const extractor = this.takeIdle() ?? new ExtractorProcess(this.caps);
      const { result, isSpent } = await extractor.run(request, signal);
      if (isSpent) await extractor.stop();
      else this.idle.push(extractor);
      signal?.throwIfAborted();
      return result;
    } catch (error) {
      signal?.throwIfAborted();
      return couldNotExtract(errorMessage(error));
    } finally {
      const next = this.waiting.shift();
      if (next) next();
      else this.running--;
      clearTimeout(this.idleTimer);
      this.idleTimer = setTimeout(() => void this.stopIdle(), IDLE_TIMEOUT_MS).unref();
    }
  }

  async stopIdle(): Promise<void> {
    await Promise.all(this.idle.splice(0).map((extractor) => extractor.stop()));
  }

  private takeIdle(): ExtractorProcess | undefined {
    let extractor = this.idle.pop();
    while (extractor?.isSpent) extractor = this.idle.pop();
    return extractor;
  }
}

/** One process, from start to exit. It keeps the parent alive only while a caller is waiting for it. */
class ExtractorProcess {
  isSpent = false;
  private readonly child: ChildProcess;
  private readonly ended: Promise<void>;
  private onReply?: (reply: ExtractorReply) => void;

  constructor(private readonly caps: Caps) {
    this.child = fork(entryPath("extractor"), [String(caps.memoryMB)], {
      execArgv: findAddressSpaceFlags(2),
      env: { ...process.env, ELECTRON_RUN_AS_NODE: "1" },
      serialization: "advanced",
      stdio: ["ignore", "ignore", "ignore", "ipc"],
    });
    this.child.on("message", (reply: ExtractorReply) => this.receive(reply));
    this.ended = new Promise((resolve) => {
      const end = (cause: string): void => {
        this.receive({ result: couldNotExtract(cause), isSpent: true });
        resolve();
      };
      this.child.on("error", (error) => end(error.message));
      this.child.on("exit", (code, signal) => end(`the extractor ended (${signal ?? code ?? 0})`));
    });
  }

  async run(request: ExtractorRequest, signal?: AbortSignal): Promise<ExtractorReply> {
    const { child, caps } = this;
    const stop = (): void => void this.stop();
    // The timer also keeps the parent alive.
    const watchdog = setAwakeTimeout(
      () => this.receive({ result: takesTooLong(caps.seconds), isSpent: true }),
      1000 * caps.seconds,
    );
    signal?.addEventListener("abort", stop);
    child.unref();
    child.channel?.unref();
    try {
      return await new Promise((resolve) => {
        this.onReply = resolve;
        // A send fails only if the process has exited, and the exit handler reports that.
        if (child.connected) child.send(request, () => undefined);
      });
    } finally {
      clearInterval(watchdog);
      signal?.removeEventListener("abort", stop);
    }
  }

  /** Resolves once the process is gone. */
  stop(): Promise<void> {
    this.child.ref();
    this.child.kill("SIGKILL");
    return this.ended;
  }

  private receive(reply: ExtractorReply): void {
    this.isSpent ||= reply.isSpent;
    if (this.onReply) this.onReply(reply);
    else if (this.isSpent) void this.stop();
    this.onReply = undefined;
  }
}
