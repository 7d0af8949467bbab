import { setImmediate } from "node:timers/promises";
import {
  type CancellationToken,
  Disposable,
  EventEmitter,
  l10n,
  type LogOutputChannel,
  workspace,
} from "vscode";
import type { Requests } from "../../shared/protocol";
import type { Status } from "../../shared/status";
import { errorMessage, showError, UserError } from "../workbench/notifications";
import type { Connection } from "./connection";
import type { CredentialStore } from "./credentials";
import { affectsServer, clusterSettings, indexDir, serverSettings } from "./settings";

/** "idle": there is nothing to search, so no process runs. "down": it crashed too often, and needs a manual restart. */
type ServerState = "idle" | "starting" | "running" | "down";

const MAX_CRASHES = 5;
const CRASH_WINDOW_MS = 180_000;

/**
 * The client's handle on the language server. It starts the process, restarts it after a crash, and keeps its
 * settings and credentials current.
 */
export class Server {
  state: ServerState = "idle";
  status?: Status;
  private readonly stateEmitter = new EventEmitter<void>();
  private readonly invalidateEmitter = new EventEmitter<void>();
  readonly onDidChangeState = this.stateEmitter.event;
  /** Fires when repeating a search could give different results. */
  readonly onDidInvalidateResults = this.invalidateEmitter.event;
  private connection: Promise<Connection | undefined> = Promise.resolve(undefined);
  /** Incremented when the process is replaced or stopped, so that callbacks from an old one can be ignored. */
  private generation = 0;
  private crashTimes: number[] = [];
  private readonly subscriptions: Disposable;

  constructor(
    private readonly entry: string,
    private readonly log: LogOutputChannel,
    private readonly credentials: CredentialStore,
  ) {
    this.subscriptions = Disposable.from(
      workspace.onDidChangeConfiguration((change) => {
        // A change of cluster restarts the process, so that one cluster's credentials can never reach another.
        const needsRestart = ["xun.indexDir", "xun.cluster.url"].some((name) =>
          change.affectsConfiguration(name),
        );
        if (needsRestart) void this.restart();
        else if (affectsServer(change)) void this.sendSettings();
      }),
      workspace.onDidChangeWorkspaceFolders(() => {
        const needsRestart = this.state === "idle" || !hasSomethingToSearch();
        void (needsRestart ? this.restart() : this.sendSettings());
      }),
      workspace.onDidGrantWorkspaceTrust(() => void this.sendSettings()),
      credentials.onDidChange(() => void this.sendCredentials().catch(showError)),
    );
  }

  get isIndexing(): boolean {
    return this.status?.state === "indexing" && !this.hasIndexingFailed;
  }

  get hasIndexingFailed(): boolean {
    return this.status?.failure !== undefined;
  }

  /** Waits for the server if it is starting. Throws a UserError if it is idle or down. */
  async request<Method extends keyof Requests>(
    method: Method,
    params: Requests[Method]["params"],
    cancellation?: CancellationToken,
  ): Promise<Requests[Method]["result"]> {
    return (await this.ready()).request(method, params, cancellation);
  }

  async ready(): Promise<Connection> {
    const generation = this.generation;
    const connection = await this.connection;
    if (generation !== this.generation) return this.ready();
    if (connection && this.state === "running") return connection;
    throw this.state === "idle" ? createNoFolderError() : createServerDownError();
  }

  async restart(): Promise<void> {
    this.crashTimes = [];
    await this.replaceProcess();
  }

  async stop(): Promise<void> {
    this.subscriptions.dispose();
    this.generation++;
    await (await this.connection)?.stop();
  }

  private async replaceProcess(): Promise<void> {
    const generation = ++this.generation;
    const shouldRun = hasSomethingToSearch();
    this.connection = this.connection.then(async (old) => {
      await old?.stop();
      return shouldRun && generation === this.generation ? this.connect(generation) : undefined;
    });
    this.setState(shouldRun ? "starting" : "idle");
    await this.connection;
  }

  private async connect(generation: number): Promise<Connection | undefined> {
    const isCurrent = (): boolean => generation === this.generation;
    try {
      // Loaded lazily: vscode-languageclient is larger than the rest of the extension, and would delay activation.
      await setImmediate();
      const { Connection } = await import("./connection");
      const connection = new Connection({
        entry: this.entry,
        log: this.log,
        initialization: {
          indexDir: indexDir(),
          settings: serverSettings(),
          credentials: await this.credentials.read(),
        },
        listeners: {
          "xun/statusChanged": (status) => isCurrent() && this.setStatus(status),
          "xun/indexChanged": () => this.invalidateEmitter.fire(),
        },
        onCrash: () => isCurrent() && this.handleCrash(),
      });
      await connection.start();
      if (isCurrent()) this.setState("running");
      return connection;
    } catch (error) {
      this.log.error(`The server did not start: ${errorMessage(error)}`);
      if (isCurrent()) this.handleCrash();
      return undefined;
    }
  }

  private handleCrash(): void {
    const now = Date.now();
    this.crashTimes = [...this.crashTimes.filter((time) => now - time < CRASH_WINDOW_MS), now];
    if (this.crashTimes.length < MAX_CRASHES) return void this.replaceProcess();
    this.generation++;
    this.connection = this.connection.then((old) => old?.stop()).then(() => undefined);
    this.setState("down");
    showError(createServerDownError());
  }

  private setState(state: ServerState): void {
    this.state = state;
    if (state !== "running") this.status = undefined;
    this.stateEmitter.fire();
    if (state !== "starting") this.invalidateEmitter.fire();
  }

  private setStatus(status: Status): void {
    const previous = this.status;
    this.status = status;
    this.stateEmitter.fire();
    if (status.state !== previous?.state || status.failure !== previous.failure)
      this.invalidateEmitter.fire();
  }

  private async sendSettings(): Promise<void> {
    const connection = await this.connection;
    connection?.notify("workspace/didChangeConfiguration", { settings: { xun: serverSettings() } });
    this.invalidateEmitter.fire();
  }

  private async sendCredentials(): Promise<void> {
    if (this.state === "idle" || this.state === "down") return;
    await this.request("xun/credentials", (await this.credentials.read()) ?? {});
    this.invalidateEmitter.fire();
  }
}

function hasSomethingToSearch(): boolean {
  return Boolean(clusterSettings().url) || (workspace.workspaceFolders ?? []).length > 0;
}

function createNoFolderError(): UserError {
  return new UserError(l10n.t("Xun has nothing to search until a folder is open."), [
    l10n.t("Open Folder"),
    "vscode.openFolder",
  ]);
}

function createServerDownError(): UserError {
  return new UserError(
    l10n.t("The Xun server has stopped after failing repeatedly."),
    [l10n.t("Restart Server"), "xun.restart"],
    [l10n.t("Show Log"), "xun.showLog"],
  );
}
