// The only module that uses vscode-languageclient. server.ts imports it lazily, to keep activation fast.

import os from "node:os";
import {
  CancellationTokenSource,
  Disposable,
  LogLevel,
  type LogOutputChannel,
  type TextDocument,
  type TextDocumentChangeEvent,
  workspace,
} from "vscode";
import {
  CancellationToken,
  CloseAction,
  type DynamicFeature,
  ErrorAction,
  type Executable,
  LanguageClient,
  Message,
  ProgressType,
  type ShowMessageParams,
  type StaticFeature,
  WorkspaceSymbolRequest,
} from "vscode-languageclient/node";
import type { InitializationOptions, Notifications, Requests } from "../../shared/protocol";
import type { Hit, PartialSearchResult, SearchParams, SearchResult } from "../../shared/search";
import { isUnsaved } from "../editors/open-hit";
import { errorMessage, showWarning } from "../workbench/notifications";

interface ConnectionOptions {
  entry: string;
  log: LogOutputChannel;
  initialization: InitializationOptions;
  listeners: { [Method in keyof Notifications]: (params: Notifications[Method]) => void };
  onCrash: () => void;
}

/** The port that .vscode/launch.json attaches to. */
const DEBUG_FLAG = "--inspect=6009";
const STOP_TIMEOUT_MS = 4000;

/** The language client, without what would duplicate something that the user already sees. */
class QuietClient extends LanguageClient {
  /** Only logs: the language client's notifications are not translated, and we have our own. */
  override error(message: string, data?: unknown): void {
    super.error(message, data, false);
  }

  /** Leaves out workspace symbols: Ctrl+T would list each twice, once from its own language server. */
  override registerFeature(feature: StaticFeature | DynamicFeature<unknown>): void {
    const method = "registrationType" in feature ? feature.registrationType.method : undefined;
    if (method !== WorkspaceSymbolRequest.method) super.registerFeature(feature);
  }
}

/** The connection to one server process. A restart creates a new one. */
export class Connection {
  private readonly client: LanguageClient;
  private documentSync?: Disposable;
  private hasCrashed = false;
  /** The language client can reorder messages, and document edits must arrive in order. */
  private sendQueue = Promise.resolve();

  constructor(private readonly options: ConnectionOptions) {
    const createExecutable = (...flags: string[]): Executable => ({
      command: process.execPath,
      args: [...flags, options.entry, "serve", "--stdio"],
      // The working directory is outside the workspace, whose folders may be deleted or renamed while the server runs.
      options: { cwd: os.tmpdir(), env: { ...process.env, ELECTRON_RUN_AS_NODE: "1" } },
    });
    this.client = new QuietClient(
      "xun",
      "Xun Search",
      { run: createExecutable(), debug: createExecutable(DEBUG_FLAG) },
      {
        outputChannel: options.log,
        initializationOptions: options.initialization,
        initializationFailedHandler: () => false,
        // Tracing is always off: it would write the cluster's credentials to the log.
        traceOutputChannel: {
          ...options.log,
          logLevel: LogLevel.Off,
          onDidChangeLogLevel: () => Disposable.from(),
        },
        errorHandler: {
          error: () => ({ action: ErrorAction.Continue, handled: true }),
          closed: () => {
            this.hasCrashed = true;
            options.onCrash();
            return { action: CloseAction.DoNotRestart, handled: true, message: "The server has ended." };
          },
        },
        connectionOptions: {
          // Show the server's warnings ourselves: they quote file names, and the language client would not escape
          // links in them.
          messageStrategy: {
            handleMessage: (message, next) =>
              Message.isNotification(message) && message.method === "window/showMessage"
                ? showWarning((message.params as ShowMessageParams).message)
                : next(message),
          },
        },
      },
    );
    for (const [method, listener] of Object.entries(options.listeners)) {
      this.client.onNotification(method, listener);
    }
  }

  async start(): Promise<void> {
    await this.client.start();
    this.documentSync = syncUnsavedDocuments(this.client, (method, params) => this.notify(method, params));
  }

  async request<Method extends keyof Requests>(
    method: Method,
    params: Requests[Method]["params"],
    cancellation?: CancellationToken,
  ): Promise<Requests[Method]["result"]> {
    await this.sendQueue;
    // The language client would send an undefined token as a second parameter.
    return this.client.sendRequest(method, params, cancellation ?? CancellationToken.None);
  }

  /** Passes on a search's hits as they are found. Gives no result if `onHit` stops the search by returning false. */
  async stream(
    params: SearchParams,
    onHit: (hit: Hit) => boolean,
    cancellation?: CancellationToken,
  ): Promise<SearchResult | undefined> {
    const partialResultToken = crypto.randomUUID();
    const stopping = new CancellationTokenSource();
    const progress = { isStopped: false };
    const subscriptions = [
      stopping,
      cancellation?.onCancellationRequested(() => stopping.cancel()),
      this.client.onProgress(new ProgressType<PartialSearchResult>(), partialResultToken, ({ hits }) => {
        progress.isStopped ||= !hits.every(onHit);
        if (progress.isStopped) stopping.cancel();
      }),
    ];
    try {
      const streamed = { ...params, partialResultToken };
      const result = await this.request("xun/search", streamed, stopping.token);
      return progress.isStopped ? undefined : result;
    } catch (error) {
      if (progress.isStopped) return undefined;
      throw error;
    } finally {
      for (const subscription of subscriptions) subscription?.dispose();
    }
  }

  notify(method: string, params: object): void {
    this.sendQueue = this.sendQueue
      .then(() => this.client.sendNotification(method, params))
      .catch((error: unknown) => this.options.log.warn(`${method} was not sent: ${errorMessage(error)}`));
  }

  /** The language client kills the process if it does not exit in time. */
  async stop(): Promise<void> {
    this.documentSync?.dispose();
    if (this.hasCrashed) return;
    await this.client
      .dispose(STOP_TIMEOUT_MS)
      .catch((error: unknown) => this.options.log.warn(errorMessage(error)));
  }
}

/**
 * Syncs a document to the server only while it has unsaved changes. The language client would sync every open
 * document, so a GBK file that VS Code opened as UTF-8 would be searched as garbled text.
 */
function syncUnsavedDocuments(
  { code2ProtocolConverter: convert }: LanguageClient,
  send: (method: string, params: object) => void,
): Disposable {
  const synced = new Set<TextDocument>();

  function open(document: TextDocument): void {
    if (!isUnsaved(document)) return;
    synced.add(document);
    send("textDocument/didOpen", convert.asOpenTextDocumentParams(document));
  }

  function close(document: TextDocument): void {
    if (synced.delete(document)) send("textDocument/didClose", convert.asCloseTextDocumentParams(document));
  }

  function change(event: TextDocumentChangeEvent): void {
    const { document } = event;
    if (!synced.has(document)) {
      open(document);
      return;
    }
    if (event.contentChanges.length > 0) {
      send(
        "textDocument/didChange",
        convert.asChangeTextDocumentParams(event, document.uri, document.version),
      );
    }
    if (isUnsaved(document)) return;
    // The document was saved or reverted, so the file on disk has this text now.
    send("textDocument/didSave", convert.asSaveTextDocumentParams(document, false));
    close(document);
  }

  workspace.textDocuments.forEach(open);
  return Disposable.from(
    workspace.onDidOpenTextDocument(open),
    workspace.onDidChangeTextDocument(change),
    workspace.onDidCloseTextDocument(close),
  );
}
