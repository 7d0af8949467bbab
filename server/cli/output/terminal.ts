// What a command gives back: its two output streams, text made safe to print on them, and its exit status.
import { resolveUserPath } from "../../platform/paths";
import { EXIT, type StandardStreams, type TerminalTraits } from "../../platform/standard-streams";

export { EXIT };

const BATCH_LENGTH = 1 << 16;

/**
 * The terminal that a command was typed in. A command may run in a server, so it knows its streams and its folder from
 * this alone, and never from `process`.
 */
export class Terminal {
  exitStatus: number = EXIT.ok;
  readonly traits: TerminalTraits;

  constructor(
    readonly streams: StandardStreams,
    /** The current folder. */
    private readonly cwd = ".",
    /** Aborts when the user's process has ended. Without a server there is no need: the index survives an interrupt. */
    readonly signal = new AbortController().signal,
  ) {
    this.traits = streams.traits;
  }

  resolvePath(typed: string): string {
    return resolveUserPath(typed, this.cwd);
  }

  /** Returns false if the reader has closed the pipe, as `head` does. */
  async print(pieces: Iterable<string>): Promise<boolean> {
    const output = new Output(this);
    for (const piece of pieces) if (!(await output.write(piece))) return false;
    return output.flush();
  }

  /** Prints a message on standard error, where it does not mix with results. */
  readonly printMessage = (message: string): void => {
    this.streams.writeMessage(`xun: ${printableLines(message)}\n`);
  };
}

/** Standard output, in batches and with backpressure. Each method returns false if the reader has closed the pipe. */
export class Output {
  private batch = "";

  constructor(
    private readonly terminal: Terminal,
    private readonly encoding: BufferEncoding = "utf8",
  ) {}

  async write(piece: string): Promise<boolean> {
    return (this.batch += piece).length < BATCH_LENGTH || this.flush();
  }

  async flush(): Promise<boolean> {
    if (this.batch === "") return true;
    const bytes = Buffer.from(this.batch, this.encoding);
    this.batch = "";
    return this.terminal.streams.writeOutput(bytes);
  }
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
