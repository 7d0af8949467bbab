import {
  type Connection,
  MessageType,
  ShowMessageNotification,
  WorkDoneProgress,
  type WorkDoneProgressReport,
} from "vscode-languageserver/node";
import type { Notifications } from "../../shared/protocol";
import type { Status } from "../../shared/status";
import type { Log } from "../platform/errors";
import type { Translator } from "./translator";

const STATUS_INTERVAL_MS = 100;
const INDEX_INTERVAL_MS = 250;

/** Sends everything that the server initiates: status, index changes, progress and the log. */
export class Notifier {
  private getStatus?: () => Status;
  private lastStatus = "";
  private readonly progressTokens = new Set<string | number>();

  constructor(
    private readonly connection: Connection,
    private readonly translator: Translator,
  ) {}

  /** Call after "initialized": until then, LSP allows only messages and logs. */
  start(getStatus: () => Status): void {
    this.getStatus = getStatus;
    this.statusChanged();
  }

  stop(): void {
    this.getStatus = undefined;
  }

  readonly log: Log = (level, message) => {
    if (level === "info") this.connection.console.info(message);
    else this.show(MessageType.Warning, message);
  };

  /** The log gets the sentences in English, so that anyone can help with it. */
  show(type: typeof MessageType.Warning | typeof MessageType.Error, ...sentences: string[]): void {
    this.connection.console[type === MessageType.Error ? "error" : "warn"](sentences.join(" "));
    const message = this.translator.translateAll(sentences);
    // The library's showWarningMessage sends a request, which a plain client would have to answer.
    ignoreFailure(this.connection.sendNotification(ShowMessageNotification.type, { type, message }));
  }

  readonly statusChanged = throttle(STATUS_INTERVAL_MS, () => {
    const status = this.getStatus?.();
    const serialized = JSON.stringify(status);
    if (!status || serialized === this.lastStatus) return;
    this.lastStatus = serialized;
    this.notify("xun/statusChanged", status);
    if (!status.progress?.total) return;
    const { done, total } = status.progress;
    const report: WorkDoneProgressReport = {
      kind: "report",
      percentage: Math.floor((100 * done) / total),
      message: `${done}/${total}`,
    };
    for (const token of this.progressTokens) {
      ignoreFailure(this.connection.sendProgress(WorkDoneProgress.type, token, report));
    }
  });

  readonly indexChanged = throttle(INDEX_INTERVAL_MS, () => {
    if (this.getStatus) this.notify("xun/indexChanged", {});
  });

  /** Reports indexing progress under the client's `token` while `work` runs. */
  async withProgress(token: string | number, title: string, work: () => Promise<void>): Promise<void> {
    const begin = {
      kind: "begin",
      title: this.translator.translate(title),
      percentage: 0,
      cancellable: true,
    } as const;
    ignoreFailure(this.connection.sendProgress(WorkDoneProgress.type, token, begin));
    this.progressTokens.add(token);
    try {
      await work();
    } finally {
      this.progressTokens.delete(token);
      ignoreFailure(this.connection.sendProgress(WorkDoneProgress.type, token, { kind: "end" }));
    }
  }

  private notify<M extends keyof Notifications>(method: M, params: Notifications[M]): void {
    ignoreFailure(this.connection.sendNotification(method, this.translator.translateFields(params)));
  }
}

/** A write fails only when the client is gone, and then the process is about to exit. */
function ignoreFailure(sending: Promise<void>): void {
  sending.catch(() => undefined);
}

/** Runs `action` at once, then at most once per interval. The last call of a burst is never lost. */
export function throttle(intervalMs: number, action: () => void): () => void {
  let isScheduled = false;
  let isPending = false;
  const run = (): void => {
    isScheduled = isPending;
    if (!isPending) return;
    isPending = false;
    setTimeout(run, intervalMs).unref();
    action();
  };
  return () => {
    isPending = true;
    if (isScheduled) return;
    isScheduled = true;
    // Deferred, because the engine may be halfway through a change.
    setImmediate(run);
  };
}
