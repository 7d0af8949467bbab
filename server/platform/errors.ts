/** The user's query, setting or argument cannot be used. The message names the cause and is shown as it is. */
export class InputError extends Error {
  override readonly name = "InputError";
}

/** A server cannot give the answer that a command would find by itself. The message says why, for a log. */
export class DeclinedError extends Error {}

/**
 * The engine's logger. Warnings need the user's attention, so the CLI and the editor show them; the rest is
 * only logged.
 */
export type Log = (level: "info" | "warning", message: string) => void;

export function errorMessage(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The system's code for a failed call, such as ENOENT. */
export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && "code" in error ? String(error.code) : undefined;
}
