import { expect } from "vitest";
import { ErrorCodes, LSPErrorCodes } from "vscode-languageserver-protocol";

/** Shapes of a failed request, for `rejects.toMatchObject`. */
export const CANCELLED = { code: LSPErrorCodes.RequestCancelled };

export function refusal(pattern) {
  return { code: ErrorCodes.InvalidParams, message: expect.stringMatching(pattern) };
}
