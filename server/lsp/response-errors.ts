import { inspect } from "node:util";
import { ErrorCodes, LSPErrorCodes, type RemoteConsole, ResponseError } from "vscode-languageserver/node";
import { InputError, errorMessage } from "../platform/errors";

export function cancelled(): ResponseError {
  return new ResponseError(LSPErrorCodes.RequestCancelled, "The request was cancelled.");
}

/** Anything but bad input is a fault of the server or the machine, so its stack goes to the log. */
export function toResponseError(error: unknown, log: RemoteConsole): ResponseError {
  if (error instanceof InputError) return new ResponseError(ErrorCodes.InvalidParams, error.message);
  log.error(inspect(error));
  return new ResponseError(ErrorCodes.InternalError, errorMessage(error));
}
