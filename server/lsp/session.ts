import { pathToFileURL } from "node:url";
import {
  type CancellationToken,
  type Connection,
  DidChangeWorkspaceFoldersNotification,
  MessageType,
  WorkDoneProgressCancelNotification,
} from "vscode-languageserver/node";
import type { Requests } from "../../shared/protocol";
import type { Settings } from "../../shared/settings";
import { Engine } from "../engine/engine";
import { validate } from "../engine/validation/fields";
import { readSettings } from "../engine/validation/settings";
import { Announcer } from "./announcer";
import { followDocuments } from "./documents";
import { answer } from "./requests";
import { cancelled, toResponseError } from "./response-errors";
import { FOLDERS_CHANGE, INITIALIZE, WORK_DONE } from "./standard-params";
import { WorkspaceFolders } from "./workspace-folders";

const PROBLEMS_SHOWN = 5;

/** One client's engine, from "initialize" to "shutdown". */
export class Session {
  private readonly announcer: Announcer;
  private readonly engine: Engine;
  private readonly cancelByProgressToken = new Map<string | number, AbortController>();
  private lastProblems = "";

  constructor(
    private readonly connection: Connection,
    initializeParams: unknown,
    defaultIndexDir: string | undefined,
  ) {
    const params = validate(INITIALIZE, initializeParams);
    const options = params.initializationOptions ?? {};
    this.announcer = new Announcer(connection);
    this.engine = new Engine({
      indexDir: options.indexDir === "" ? defaultIndexDir : (options.indexDir ?? defaultIndexDir),
      settings: this.settingsFrom(options.settings),
      credentials: options.credentials,
      live: true,
      log: this.announcer.log,
      onStatusChange: this.announcer.statusChanged,
      onIndexChange: this.announcer.indexChanged,
    });

    const folders = new WorkspaceFolders();
    const root = params.rootUri ?? (params.rootPath && pathToFileURL(params.rootPath).href);
    const fallback = root ? [{ uri: root }] : [];
    this.engine.setFolders(
      folders.change(params.workspaceFolders?.length ? params.workspaceFolders : fallback),
    );
    this.listen(folders);
  }

  async answer(method: keyof Requests, params: unknown, cancellation: CancellationToken): Promise<unknown> {
    if (cancellation.isCancellationRequested) throw cancelled();
    const controller = new AbortController();
    const listener = cancellation.onCancellationRequested(() => controller.abort());
    try {
      const token = method === "xun/reindex" ? validate(WORK_DONE, params).workDoneToken : undefined;
      if (token === undefined) return await answer(this.engine, method, params, controller.signal);
      await this.reindexWithProgress(token, controller);
      return null;
    } catch (error) {
      throw controller.signal.aborted ? cancelled() : toResponseError(error, this.connection.console);
    } finally {
      listener.dispose();
    }
  }

  async close(): Promise<void> {
    this.announcer.stop();
    await this.engine.close();
  }

  private listen(folders: WorkspaceFolders): void {
    const { connection, engine } = this;
    connection.onInitialized(() => this.announcer.start(() => engine.status()));
    followDocuments(connection, engine);
    // Not through connection.workspace, which refuses a client that announces no capabilities.
    connection.onNotification(DidChangeWorkspaceFoldersNotification.type, (params) => {
      const { added = [], removed } = validate(FOLDERS_CHANGE, params).event;
      engine.setFolders(folders.change(added, removed));
    });
    connection.onDidChangeConfiguration(({ settings }) => {
      // Clients also send this for other tools' settings, or with none: Xun's then stay as they are.
      const ours = (settings as { xun?: unknown } | null | undefined)?.xun;
      if (ours !== undefined) engine.configure(this.settingsFrom(ours));
    });
    connection.onNotification(WorkDoneProgressCancelNotification.type, ({ token }) => {
      this.cancelByProgressToken.get(token)?.abort();
    });
  }

  private async reindexWithProgress(token: string | number, controller: AbortController): Promise<void> {
    this.cancelByProgressToken.set(token, controller);
    try {
      await this.announcer.withProgress(token, "Reindexing", () => this.engine.reindex(controller.signal));
    } finally {
      this.cancelByProgressToken.delete(token);
    }
  }

  private settingsFrom(value: unknown): Settings {
    const { settings, problems } = readSettings(value);
    const unshown = problems.length - PROBLEMS_SHOWN;
    const more = unshown > 0 ? [`So are ${unshown} more.`] : [];
    const message = [...problems.slice(0, PROBLEMS_SHOWN), ...more].join(" ");
    // Clients resend all settings whenever one changes.
    if (message && message !== this.lastProblems) this.announcer.show(MessageType.Error, message);
    this.lastProblems = message;
    return settings;
  }
}
