// Maps each xun/* request to the engine, and the engine's errors to LSP errors.
import { inspect } from "node:util";
import { ErrorCodes, LSPErrorCodes, type RemoteConsole, ResponseError } from "vscode-languageserver/node";
import type { Requests } from "../../shared/protocol";
import type { Engine } from "../engine/engine";
import { PARAMS_SCHEMAS } from "../engine/validation/params";
import { validate } from "../engine/validation/schemas";
import { InputError, errorMessage } from "../platform/errors";
import { type HitStream, PageCollector } from "../search/hit-json";
import { RawJson } from "./message-writer";

type Result<M extends keyof Requests> = Requests[M]["result"] | RawJson;
type Handlers = {
  [M in keyof Requests]: (
    engine: Engine,
    params: Requests[M]["params"],
    signal: AbortSignal,
    stream?: HitStream,
  ) => Result<M> | Promise<Result<M>>;
};

const HANDLERS: Handlers = {
  // Hits are rendered as JSON where their files are read, and go out as they are.
  async "xun/search"(engine, params, signal, stream) {
    const page = new PageCollector();
    const result = await engine.search(params, signal, stream ?? page);
    await stream?.flush();
    return RawJson.extend(result, "hits", page.json);
  },
  "xun/count": (engine, params, signal) => engine.count(params, signal),
  "xun/similar": (engine, params, signal) => engine.similar(params, signal),
  "xun/complete": (engine, params, signal) => engine.complete(params, signal),
  "xun/content": async (engine, { uri }, signal) => ({ text: await engine.content(uri, signal) }),
  "xun/locations": (engine, { uri }, signal) => engine.locations(uri, signal),
  "xun/edit": (engine, { files }) => engine.edit(files),
  "xun/status": (engine) => engine.status(),
  "xun/skipped": (engine) => engine.skipped(),
  "xun/doubtful": (engine) => engine.doubtful(),
  "xun/why": (engine, { uri }) => engine.why(uri),
  "xun/reindex": (engine, _, signal) => engine.reindex(signal).then(() => null),
  "xun/optimize": (engine) => engine.optimize().then(() => null),
  "xun/clear": (engine) => engine.clear().then(() => null),
  "xun/credentials": (engine, credentials) => {
    engine.setCredentials(credentials);
    return null;
  },
};

export type RequestMethod = keyof Requests | "workspace/symbol";

export function isRequestMethod(method: string): method is RequestMethod {
  return method === "workspace/symbol" || Object.hasOwn(HANDLERS, method);
}

export async function dispatchRequest<M extends keyof Requests>(
  engine: Engine,
  method: M,
  params: unknown,
  signal: AbortSignal,
  stream?: HitStream,
): Promise<Result<M>> {
  return HANDLERS[method](engine, validate(PARAMS_SCHEMAS[method], params), signal, stream);
}

export function createCancelledError(): ResponseError {
  return new ResponseError(LSPErrorCodes.RequestCancelled, "The request was cancelled.");
}

/** Any error other than bad input is a failure of the server or the machine, so its stack is logged. */
export function toResponseError(error: unknown, log: RemoteConsole): ResponseError {
  if (error instanceof InputError) return new ResponseError(ErrorCodes.InvalidParams, error.message);
  log.error(inspect(error));
  return new ResponseError(ErrorCodes.InternalError, errorMessage(error));
}
