// A command's two output streams, and what it may know of them. A server that runs a command for another process gets
// these from that process.
import { errorCode } from "./errors";

/** The same exit statuses as grep and ripgrep. */
export const EXIT = { ok: 0, noHits: 1, error: 2 } as const;
export const ERASE_LINE = "\r\x1b[K";

interface StreamTraits {
  isTTY: boolean;
  /** Undefined on a pipe, and 0 on a terminal without a size. */
  columns?: number;
}

export interface TerminalTraits {
  stdout: StreamTraits;
  stderr: StreamTraits;
  isDumb: boolean;
  /** NO_COLOR is set. */
  refusesColor: boolean;
}

export interface StandardStreams {
  traits: TerminalTraits;
  /** Resolves when more may be written: with false if the reader has closed the pipe, as `head` does. */
  writeOutput(bytes: Uint8Array): Promise<boolean>;
  writeMessage(text: string): void;
  /** Also goes to standard error, but is erased again. */
  writeProgress(text: string): void;
}

export function openStandardStreams(): StandardStreams {
  const { stdout, stderr, env } = process;
  // A failed write is also emitted as an event, which ends the process unless somebody listens.
  for (const stream of [stdout, stderr]) stream.on("error", () => undefined);
  // isTTY is undefined on a pipe, whatever its type says.
  const describe = ({ isTTY = false, columns }: Partial<StreamTraits>): StreamTraits => ({ isTTY, columns });
  const writeMessage = (text: string): void => void stderr.write(text);
  return {
    traits: {
      stdout: describe(stdout),
      stderr: describe(stderr),
      isDumb: env.TERM === "dumb",
      refusesColor: Boolean(env.NO_COLOR),
    },
    writeOutput: (bytes) =>
      new Promise((resolve, reject) =>
        stdout.write(bytes, (error) =>
          error && errorCode(error) !== "EPIPE" ? reject(error) : resolve(!error),
        ),
      ),
    writeMessage,
    writeProgress: writeMessage,
  };
}
