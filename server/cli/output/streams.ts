import { errorCode } from "../../platform/errors";
import { printableLines } from "./printable";

const BATCH_LENGTH = 1 << 16;

/** Prints a message on standard error, where it does not mix with results. */
export function say(message: string): void {
  void write(process.stderr, `xun: ${printableLines(message)}\n`);
}

/** Writes to standard output with backpressure. Returns false if the reader has closed the pipe, as `head` does. */
export async function print(
  pieces: Iterable<string | Buffer> | AsyncIterable<string | Buffer>,
): Promise<boolean> {
  let batch: Buffer[] = [];
  let length = 0;
  const flush = async (): Promise<boolean> => {
    const error = await write(process.stdout, Buffer.concat(batch));
    [batch, length] = [[], 0];
    if (error && errorCode(error) !== "EPIPE") throw error;
    return !error;
  };
  for await (const piece of pieces) {
    batch.push(typeof piece === "string" ? Buffer.from(piece) : piece);
    length += piece.length;
    if (length >= BATCH_LENGTH && !(await flush())) return false;
  }
  return flush();
}

function write(stream: NodeJS.WriteStream, data: string | Buffer): Promise<Error | null | undefined> {
  // A failed write is also emitted as an event, which ends the process unless somebody listens.
  if (!stream.listeners("error").includes(ignore)) stream.on("error", ignore);
  return new Promise((resolve) => stream.write(data, resolve));
}

function ignore(): void {
  // The write's callback gets the same error.
}
