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
import type { CredentialStore } from "../cluster/credential-store";
import { messageOf, Refusal, reportFailure } from "../notify";
import type { Connection } from "./connection";
import { affectsServer, clusterSettings, indexDir, serverSettings } from "./settings";

/** "idle": there is nothing to search, so no process. "down": it has failed, and waits to be restarted. */
type ServerState = "idle" | "starting" | "running" | "down";

const MAX_CRASHES = 5;
const CRASH_WINDOW_MILLISECONDS = 180_000;

/** The language server as the rest of the client sees it: one object, however often its process is replaced. */
export class Server {
  state: ServerState = "idle";
  status?: Status;
  private readonly stateChange = new EventEmitter<void>();
  private readonly answersChange = new EventEmitter<void>();
  readonly onDidChangeState = this.stateChange.event;
  /** The answer to a search may be different now. */
  readonly onDidChangeAnswers = this.answersChange.event;
  private connection: Promise<Connection | undefined> = Promise.resolve(undefined);
  private life = 0;
  private crashTimes: number[] = [];
  private readonly subscriptions: Disposable;

  constructor(
    private readonly entry: string,
    private readonly log: LogOutputChannel,
    private readonly credentials: CredentialStore,
  ) {
    this.subscriptions = Disposable.from(
      workspace.onDidChangeConfiguration((change) => {
        // A new process, so that one cluster's credentials can never reach another.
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
      credentials.onDidChange(() => void this.sendCredentials().catch(reportFailure)),
    );
  }

  /** More results are on their way. */
  get isIndexing(): boolean {
    return this.status?.state === "indexing" && !this.hasIndexingFailed;
  }

  get hasIndexingFailed(): boolean {
    return this.status?.failure !== undefined;
  }

  /** Waits for a server that is starting. Throws a Refusal if there is none. */
  async request<Method extends keyof Requests>(
    method: Method,
    params: Requests[Method]["params"],
    cancellation?: CancellationToken,
  ): Promise<Requests[Method]["result"]> {
    return (await this.ready()).request(method, params, cancellation);
  }

  async ready(): Promise<Connection> {
    const life = this.life;
    const connection = await this.connection;
    if (life !== this.life) return this.ready();
    if (connection && this.state === "running") return connection;
    throw this.state === "idle" ? noFolder() : serverDown();
  }

  async restart(): Promise<void> {
    this.crashTimes = [];
    await this.replace();
  }

  async stop(): Promise<void> {
    this.subscriptions.dispose();
    this.life++;
    await (await this.connection)?.stop();
  }

  private async replace(): Promise<void> {
    const life = ++this.life;
    const isWanted = hasSomethingToSearch();
    this.connection = this.connection.then(async (old) => {
      await old?.stop();
      return isWanted && life === this.life ? this.connect(life) : undefined;
    });
    this.enter(isWanted ? "starting" : "idle");
    await this.connection;
  }

  private async connect(life: number): Promise<Connection | undefined> {
    const isCurrent = (): boolean => life === this.life;
    try {
      // The protocol library is larger than all the rest, and activation need not wait for it.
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
          "xun/statusChanged": (status) => isCurrent() && this.receive(status),
          "xun/indexChanged": () => this.answersChange.fire(),
        },
        onCrash: () => isCurrent() && this.recover(),
      });
      await connection.start();
      if (isCurrent()) this.enter("running");
      return connection;
    } catch (error) {
      this.log.error(`The server did not start: ${messageOf(error)}`);
      if (isCurrent()) this.recover();
      return undefined;
    }
  }

  private recover(): void {
    const now = Date.now();
    this.crashTimes = [...this.crashTimes.filter((time) => now - time < CRASH_WINDOW_MILLISECONDS), now];
    if (this.crashTimes.length < MAX_CRASHES) return void this.replace();
    this.life++;
    this.connection = this.connection.then((old) => old?.stop()).then(() => undefined);
    this.enter("down");
    reportFailure(serverDown());
  }

  private enter(state: ServerState): void {
    this.state = state;
    if (state !== "running") this.status = undefined;
    this.stateChange.fire();
    if (state !== "starting") this.answersChange.fire();
  }

  private receive(status: Status): void {
    const before = this.status;
    this.status = status;
    this.stateChange.fire();
    if (status.state !== before?.state || status.failure !== before.failure) this.answersChange.fire();
  }

  private async sendSettings(): Promise<void> {
    const connection = await this.connection;
    connection?.notify("workspace/didChangeConfiguration", { settings: { xun: serverSettings() } });
    this.answersChange.fire();
  }

  private async sendCredentials(): Promise<void> {
    if (this.state === "idle" || this.state === "down") return;
    await this.request("xun/credentials", (await this.credentials.read()) ?? {});
    this.answersChange.fire();
  }
}

function hasSomethingToSearch(): boolean {
  return Boolean(clusterSettings().url) || (workspace.workspaceFolders ?? []).length > 0;
}

function noFolder(): Refusal {
  return new Refusal(l10n.t("Xun has nothing to search until a folder is open."), [
    l10n.t("Open Folder"),
    "vscode.openFolder",
  ]);
}

function serverDown(): Refusal {
  return new Refusal(
    l10n.t("The Xun server has stopped after failing repeatedly."),
    [l10n.t("Restart Server"), "xun.restart"],
    [l10n.t("Show Log"), "xun.showLog"],
  );
}
