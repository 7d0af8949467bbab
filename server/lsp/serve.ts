import { Console } from "node:console";
import { inspect } from "node:util";
import {
  createConnection,
  ErrorCodes,
  type InitializeResult,
  Message,
  type MessageStrategy,
  ResponseError,
  StreamMessageReader,
  TextDocumentSyncKind,
} from "vscode-languageserver/node";
import { name, version } from "../../package.json";
import { ImmediateMessageWriter } from "./message-writer";
import { isRequestMethod, toResponseError } from "./requests";
import { Session, type SessionHost } from "./session";
import { Translator } from "./translator";

const INITIALIZE_RESULT: InitializeResult = {
  serverInfo: { name, version },
  capabilities: {
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
    workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
    workspaceSymbolProvider: true,
  },
};

/** The library throws on an "initialize" without `capabilities`, which the simplest clients leave out. */
const DEFAULT_CAPABILITIES: MessageStrategy = {
  handleMessage(message, next) {
    if (Message.isRequest(message) && message.method === "initialize") {
      const params = (message.params ?? {}) as { capabilities?: unknown };
      message.params = { ...params, capabilities: params.capabilities ?? {} };
    }
    return next(message);
  },
};

/** Serves LSP on standard input and output. The process exits when its input closes or its parent ends. */
export function serve(host: SessionHost): void {
  // A dependency's console.log would corrupt the protocol.
  globalThis.console = new Console(process.stderr);
  const connection = createConnection(
    new StreamMessageReader(process.stdin),
    new ImmediateMessageWriter(process.stdout),
    {
      messageStrategy: DEFAULT_CAPABILITIES,
    },
  );
  let session: Session | undefined;
  let translator = new Translator();
  let shutDown = false;
  for (const event of ["end", "close"]) process.stdin.on(event, () => process.exit(shutDown ? 0 : 1));

  // A failed background task is only logged: a crash would also lose the unsaved texts and the in-memory index.
  process.on("unhandledRejection", (error) => connection.console.error(inspect(error)));

  const translateError = <Data>({ code, message, data }: ResponseError<Data>): ResponseError<Data> =>
    new ResponseError(code, translator.translate(message), data);

  connection.onInitialize((params) => {
    if (session)
      return translateError(
        new ResponseError(ErrorCodes.InvalidRequest, "Already initialized.", { retry: false }),
      );
    try {
      translator = new Translator(params.locale);
      session = new Session(connection, translator, params, host);
      return INITIALIZE_RESULT;
    } catch (error) {
      throw translateError(toResponseError(error, connection.console));
    }
  });

  // One handler for all methods, since the library rejects missing or positional params before a typed handler runs.
  connection.onRequest((method, params, cancellation) => {
    const refuse = (code: number, message: string): ResponseError =>
      translateError(new ResponseError(code, message));
    if (!isRequestMethod(method)) return refuse(ErrorCodes.MethodNotFound, `No method ${method}.`);
    if (!session) return refuse(ErrorCodes.ServerNotInitialized, "Send initialize first.");
    if (shutDown) return refuse(ErrorCodes.InvalidRequest, "The server has been shut down.");
    return session.handleRequest(method, params, cancellation).catch((error: unknown) => {
      throw error instanceof ResponseError ? translateError(error) : error;
    });
  });

  connection.onShutdown(async () => {
    if (shutDown) return;
    shutDown = true;
    await session?.close();
  });

  connection.listen();
}
