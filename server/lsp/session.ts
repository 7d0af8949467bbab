import { pathToFileURL } from "node:url";
import * as v from "valibot";
import {
  type CancellationToken,
  type Connection,
  DidChangeWorkspaceFoldersNotification,
  MessageType,
  WorkDoneProgressCancelNotification,
} from "vscode-languageserver/node";
import type { PartialSearchResult } from "../../shared/search";
import type { Settings } from "../../shared/settings";
import { Engine } from "../engine/engine";
import type { RunCommand } from "../engine/sharing/served-request";
import { PARAMS_SCHEMAS } from "../engine/validation/params";
import { fields, optionalFields, text, uri, validate } from "../engine/validation/schemas";
import { readSettings } from "../engine/validation/settings";
import { HitStream } from "../search/hit-json";
import { RawJson } from "./message-writer";
import { Notifier } from "./notifier";
import { createCancelledError, dispatchRequest, type RequestMethod, toResponseError } from "./requests";
import type { Translator } from "./translator";
import { WorkspaceSymbols } from "./workspace-symbols";
import { syncDocuments, WorkspaceFolders } from "./workspace-sync";

// The parts of standard LSP messages that the server reads.
const folderList = v.array(fields({ uri, name: v.optional(text) }), "must be a list of folders");
const progressToken = v.union([v.string(), v.number()], "must be a string or a number");

const INITIALIZE_PARAMS = optionalFields({
  workspaceFolders: folderList,
  rootUri: uri,
  rootPath: text,
  initializationOptions: optionalFields({
    indexDir: text,
    settings: v.unknown(),
    credentials: PARAMS_SCHEMAS["xun/credentials"],
  }),
});

const FOLDERS_CHANGE_PARAMS = fields({
  event: optionalFields({ added: folderList, removed: folderList }),
});

const WORK_DONE_PARAMS = optionalFields({ workDoneToken: progressToken });
const PARTIAL_RESULT_PARAMS = optionalFields({ partialResultToken: progressToken });

const MAX_PROBLEMS_SHOWN = 5;

/** What the process was started with. */
export interface SessionHost {
  /** For a client that names none. */
  indexDir?: string;
  runCommand: RunCommand;
}

/** One client's engine, from "initialize" to "shutdown". */
export class Session {
  private readonly notifier: Notifier;
  private readonly engine: Engine;
  private readonly symbols: WorkspaceSymbols;
  private readonly cancelByProgressToken = new Map<string | number, AbortController>();
  private lastProblems = "";

  constructor(
    private readonly connection: Connection,
    private readonly translator: Translator,
    initializeParams: unknown,
    { indexDir: defaultIndexDir, runCommand }: SessionHost,
  ) {
    const params = validate(INITIALIZE_PARAMS, initializeParams);
    const options = params.initializationOptions ?? {};
    this.notifier = new Notifier(connection, translator);
    this.engine = new Engine({
      indexDir: options.indexDir === "" ? defaultIndexDir : (options.indexDir ?? defaultIndexDir),
      settings: this.parseSettings(options.settings),
      credentials: options.credentials,
      log: this.notifier.log,
      runCommand,
      onStatusChange: this.notifier.statusChanged,
      onIndexChange: this.notifier.indexChanged,
    });
    this.symbols = new WorkspaceSymbols(this.engine, initializeParams);

    const folders = new WorkspaceFolders();
    const root = params.rootUri ?? (params.rootPath && pathToFileURL(params.rootPath).href);
    const fallback = root ? [{ uri: root }] : [];
    this.engine.setFolders(
      folders.change(params.workspaceFolders?.length ? params.workspaceFolders : fallback),
    );
    this.listen(folders);
  }

  async handleRequest(
    method: RequestMethod,
    params: unknown,
    cancellation: CancellationToken,
  ): Promise<unknown> {
    if (cancellation.isCancellationRequested) throw createCancelledError();
    const controller = new AbortController();
    const listener = cancellation.onCancellationRequested(() => controller.abort());
    try {
      if (method === "workspace/symbol") return await this.symbols.find(params, controller.signal);
      const stream = method === "xun/search" ? this.createHitStream(params) : undefined;
      const token = method === "xun/reindex" ? validate(WORK_DONE_PARAMS, params).workDoneToken : undefined;
      if (token === undefined) {
        const result = await dispatchRequest(this.engine, method, params, controller.signal, stream);
        return this.translator.translateFields(result, params);
      }
      await this.reindexWithProgress(token, controller);
      return null;
    } catch (error) {
      throw controller.signal.aborted
        ? createCancelledError()
        : toResponseError(error, this.connection.console);
    } finally {
      listener.dispose();
    }
  }

  async close(): Promise<void> {
    this.notifier.stop();
    await this.engine.close();
  }

  private listen(folders: WorkspaceFolders): void {
    const { connection, engine } = this;
    connection.onInitialized(() => this.notifier.start(() => engine.status()));
    syncDocuments(connection, engine);
    // Not through connection.workspace, which throws if the client announces no capabilities.
    connection.onNotification(DidChangeWorkspaceFoldersNotification.type, (params) => {
      const { added = [], removed } = validate(FOLDERS_CHANGE_PARAMS, params).event;
      engine.setFolders(folders.change(added, removed));
    });
    connection.onDidChangeConfiguration(({ settings }) => {
      // Clients also send this for other tools' settings, or with none. Xun's settings then stay as they are.
      const ours = (settings as { xun?: unknown } | null | undefined)?.xun;
      if (ours !== undefined) engine.configure(this.parseSettings(ours));
    });
    connection.onNotification(WorkDoneProgressCancelNotification.type, ({ token }) => {
      this.cancelByProgressToken.get(token)?.abort();
    });
  }

  private createHitStream(params: unknown): HitStream | undefined {
    const token = validate(PARTIAL_RESULT_PARAMS, params).partialResultToken;
    if (token === undefined) return undefined;
    return new HitStream((hits) => {
      const progress = RawJson.extend(
        { token },
        "value",
        RawJson.extend({}, "hits" satisfies keyof PartialSearchResult, hits).fragments,
      );
      return this.connection.sendNotification(
        "$/progress",
        this.translator.translateFields(progress, params),
      );
    });
  }

  private async reindexWithProgress(token: string | number, controller: AbortController): Promise<void> {
    this.cancelByProgressToken.set(token, controller);
    try {
      await this.notifier.withProgress(token, "Reindexing", () => this.engine.reindex(controller.signal));
    } finally {
      this.cancelByProgressToken.delete(token);
    }
  }

  private parseSettings(value: unknown): Settings {
    const { settings, problems } = readSettings(value);
    const unshown = problems.length - MAX_PROBLEMS_SHOWN;
    const more = unshown > 0 ? [`So are ${unshown} more.`] : [];
    const sentences = [...problems.slice(0, MAX_PROBLEMS_SHOWN), ...more];
    const message = sentences.join(" ");
    // Clients resend all settings whenever one changes, so the same problems are shown only once.
    if (message && message !== this.lastProblems) this.notifier.show(MessageType.Error, ...sentences);
    this.lastProblems = message;
    return settings;
  }
}
