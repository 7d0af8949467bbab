// What a command gives back: its two output streams, text made safe to print on them, and its exit status.
import { errorCode } from "../../platform/errors";

/** The same exit statuses as grep and ripgrep. */
export const EXIT = { ok: 0, noHits: 1, error: 2 } as const;

const BATCH_LENGTH = 1 << 16;

/** Prints a message on standard error, where it does not mix with results. */
export function printMessage(message: string): void {
  void write(process.stderr, `xun: ${printableLines(message)}\n`);
}

/** Standard output, in batches and with backpressure. Each method returns false if the reader has closed the pipe. */
export class Output {
  private batch = "";

  constructor(private readonly encoding: BufferEncoding = "utf8") {}

  async write(piece: string): Promise<boolean> {
    return (this.batch += piece).length < BATCH_LENGTH || this.flush();
  }

  async flush(): Promise<boolean> {
    if (this.batch === "") return true;
    const bytes = Buffer.from(this.batch, this.encoding);
    this.batch = "";
    const error = await write(process.stdout, bytes);
    if (error && errorCode(error) !== "EPIPE") throw error;
    return !error;
  }
}

/** Returns false if the reader has closed the pipe, as `head` does. */
export async function print(pieces: Iterable<string>): Promise<boolean> {
  const output = new Output();
  for (const piece of pieces) if (!(await output.write(piece))) return false;
  return output.flush();
}

function write(stream: NodeJS.WriteStream, data: string | Buffer): Promise<Error | null | undefined> {
  // A failed write is also emitted as an event, which ends the process unless somebody listens.
  if (!stream.listeners("error").includes(ignore)) stream.on("error", ignore);
  return new Promise((resolve) => stream.write(data, resolve));
}

function ignore(): void {
  // The write's callback gets the same error.
}

/**
 * Characters that control a terminal or reorder a line: controls other than tab, line separators and bidi controls.
 * Also lone surrogates.
 */
const UNPRINTABLE = /[^\P{Cc}\t]|[\u2028\u2029\u202a-\u202e\u2066-\u2069]|\p{Cs}/gu;

/** Escapes the unprintable characters in text from a file, a name or an argument. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => {
    const code = character.charCodeAt(0);
    // A lone surrogate of this range stands for a byte of a file name that is not UTF-8.
    const byte = code >= 0xdc80 && code <= 0xdcff ? code & 0xff : code;
    return byte <= 0xff ? `\\x${byte.toString(16).padStart(2, "0")}` : unicodeEscape(character);
  });
}

/** Like `printable`, but keeps line breaks. For messages. */
export function printableLines(text: string): string {
  return text.split("\n").map(printable).join("\n");
}

/** JSON.stringify escapes C0 controls only. The result parses to the same value. */
export function printableJson(value: unknown): string {
  return JSON.stringify(value).replace(UNPRINTABLE, unicodeEscape);
}

function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}
