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
import { throttle } from "./throttle";

const STATUS_INTERVAL_MS = 100;
const INDEX_INTERVAL_MS = 250;

/** Everything that the server says unasked: status, index changes, progress and the log. */
export class Announcer {
  private statusOf?: () => Status;
  private lastStatus = "";
  private readonly progressTokens = new Set<string | number>();

  constructor(private readonly connection: Connection) {}

  /** LSP allows only messages and logs until the client has said "initialized". */
  start(statusOf: () => Status): void {
    this.statusOf = statusOf;
    this.statusChanged();
  }

  stop(): void {
    this.statusOf = undefined;
  }

  readonly log: Log = (level, message) => {
    if (level === "info") this.connection.console.info(message);
    else this.show(MessageType.Warning, message);
  };

  show(type: typeof MessageType.Warning | typeof MessageType.Error, message: string): void {
    this.connection.console[type === MessageType.Error ? "error" : "warn"](message);
    // The library's showWarningMessage sends a request, which a plain client would have to answer.
    unawaited(this.connection.sendNotification(ShowMessageNotification.type, { type, message }));
  }

  readonly statusChanged = throttle(STATUS_INTERVAL_MS, () => {
    const status = this.statusOf?.();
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
      unawaited(this.connection.sendProgress(WorkDoneProgress.type, token, report));
    }
  });

  readonly indexChanged = throttle(INDEX_INTERVAL_MS, () => {
    if (this.statusOf) this.notify("xun/indexChanged", {});
  });

  /** Reports indexing progress under the client's `token` while `work` runs. */
  async withProgress(token: string | number, title: string, work: () => Promise<void>): Promise<void> {
    const begin = { kind: "begin", title, percentage: 0, cancellable: true } as const;
    unawaited(this.connection.sendProgress(WorkDoneProgress.type, token, begin));
    this.progressTokens.add(token);
    try {
      await work();
    } finally {
      this.progressTokens.delete(token);
      unawaited(this.connection.sendProgress(WorkDoneProgress.type, token, { kind: "end" }));
    }
  }

  private notify<M extends keyof Notifications>(method: M, params: Notifications[M]): void {
    unawaited(this.connection.sendNotification(method, params));
  }
}

/** A write fails only when the client has gone, and then the process is about to end. */
function unawaited(sending: Promise<void>): void {
  sending.catch(() => undefined);
}
