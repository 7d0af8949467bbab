import os from "node:os";
import {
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
  ErrorAction,
  type Executable,
  LanguageClient,
  Message,
  type ShowMessageParams,
} from "vscode-languageclient/node";
import type { InitializationOptions, Notifications, Requests } from "../../shared/protocol";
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

/** The library's own notifications are in English, and would come on top of ours. */
class QuietClient extends LanguageClient {
  override error(message: string, data?: unknown): void {
    super.error(message, data, false);
  }
}

/** One life of the server's process. */
export class Connection {
  private readonly client: LanguageClient;
  private documentSync?: Disposable;
  private hasCrashed = false;
  /** The library may let one message overtake another, and edits make sense only in order. */
  private sendQueue = Promise.resolve();

  constructor(private readonly options: ConnectionOptions) {
    const createExecutable = (...flags: string[]): Executable => ({
      command: process.execPath,
      args: [...flags, options.entry, "serve", "--stdio"],
      // Not in the workspace: that folder may be deleted or renamed while the server runs.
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
        // A trace of the messages would put the cluster's credentials in the log.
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
          // Warnings quote file names, which the library would show with their links live.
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
    // The library would send an undefined token as a second parameter.
    return this.client.sendRequest(method, params, cancellation ?? CancellationToken.None);
  }

  notify(method: string, params: object): void {
    this.sendQueue = this.sendQueue
      .then(() => this.client.sendNotification(method, params))
      .catch((error: unknown) => this.options.log.warn(`${method} was not sent: ${errorMessage(error)}`));
  }

  /** The library kills a process that does not end when asked. */
  async stop(): Promise<void> {
    this.documentSync?.dispose();
    if (this.hasCrashed) return;
    await this.client
      .dispose(STOP_TIMEOUT_MS)
      .catch((error: unknown) => this.options.log.warn(errorMessage(error)));
  }
}

/**
 * Shows the server a document only while it has unsaved changes. The library would send every open one, and a GBK
 * file that the editor has opened as UTF-8 would then be searched as the nonsense on the screen.
 */
function syncUnsavedDocuments(
  { code2ProtocolConverter: convert }: LanguageClient,
  send: (method: string, params: object) => void,
): Disposable {
  const synced = new Set<TextDocument>();

  function open(document: TextDocument): void {
    if (!document.isDirty || document.uri.scheme !== "file") return;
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
    if (document.isDirty) return;
    // Saved or reverted: either way the disk now has this text.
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
