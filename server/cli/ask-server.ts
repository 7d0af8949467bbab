// Hands a command line to a server that covers its folders, and prints what comes back. The server parses it, so that
// this process loads little more than Node itself.
import path from "node:path";
import { askServers, type Receiver } from "../engine/sharing/client";
import { findServers } from "../engine/sharing/registry";
import { FRAME, type Frame } from "../engine/sharing/wire";
import { errorMessage } from "../platform/errors";
import { ERASE_LINE, EXIT, openStandardStreams, type StandardStreams } from "../platform/standard-streams";

const SERVED_COMMANDS = ["search", "similar", "status", "index", "optimize", "clear"];
/** A cluster's credentials are this process's own. So is the current folder of each drive, which "D:a" starts from. */
const NEEDS_THIS_PROCESS = process.platform === "win32" ? /^--url(?:=|$)|^[a-z]:(?![\\/])/i : /^--url(?:=|$)/;
const CHANGED_MESSAGE =
  "The server stopped while it was answering, and the files have changed since. Run the command again.";

/** Returns the exit status. `runHere` does the work if no server finishes it. */
export async function runCommandLine(
  args: string[],
  runHere: (streams?: StandardStreams) => Promise<number>,
): Promise<number> {
  const isServed = SERVED_COMMANDS.includes(args[0]) && !args.some((arg) => NEEDS_THIS_PROCESS.test(arg));
  const servers = isServed ? findServers(() => [".", ...args.slice(1)].map(guessPath)) : [];
  if (servers.length === 0) return runHere();
  const needsLock = ["optimize", "clear"].includes(args[0]) || args.includes("--rebuild");
  const relay = new Relay(openStandardStreams(), needsLock);
  try {
    const request = { kind: "command", args, cwd: process.cwd(), traits: relay.traits } as const;
    const answer = await askServers(servers, request, relay);
    if (typeof answer !== "number") relay.restart();
    const status = typeof answer === "number" ? answer : await runHere(relay);
    relay.finish(status);
    return status;
  } catch (error) {
    relay.writeMessage(`xun: ${errorMessage(error)}\n`);
    return EXIT.error;
  }
}

/** Which arguments are folders is not known here, so each is taken for one. */
function guessPath(argument: string): string {
  const { HOME, USERPROFILE = HOME ?? "" } = process.env;
  return path.resolve(argument.replace(/^~(?=[\\/]|$)/, () => USERPROFILE));
}

/**
 * Prints the output of one attempt after another as if there had been only one. A server may die at any point, and the
 * next attempt then starts from the top: what is already printed is passed over, provided that it is the same.
 */
class Relay implements Receiver, StandardStreams {
  readonly traits: StandardStreams["traits"];
  private readonly printed = new Digest();
  /** This attempt's output, while it repeats what is printed. */
  private repeated?: Digest;
  /** An attempt that is given up before its first output leaves no message behind. */
  private heldMessages: string[] = [];
  private hasProgress = false;
  private hasReader = true;

  constructor(
    private readonly streams: StandardStreams,
    readonly needsLock: boolean,
  ) {
    this.traits = streams.traits;
  }

  restart(): void {
    if (this.hasProgress) this.writeProgress(ERASE_LINE);
    this.heldMessages = [];
    this.repeated = this.printed.length > 0 ? new Digest() : undefined;
  }

  receive({ kind, payload }: Frame): Promise<boolean> | undefined {
    if (kind === FRAME.output) return this.writeOutput(payload);
    if (kind === FRAME.progress) this.writeProgress(payload.toString());
    else this.heldMessages.push(payload.toString());
    return undefined;
  }

  async writeOutput(bytes: Uint8Array): Promise<boolean> {
    this.releaseMessages();
    const fresh = this.passOverRepeated(bytes);
    if (!this.hasReader || fresh.length === 0) return this.hasReader;
    this.printed.add(fresh);
    return (this.hasReader = await this.streams.writeOutput(fresh));
  }

  writeMessage(text: string): void {
    this.streams.writeMessage(text);
  }

  writeProgress(text: string): void {
    this.hasProgress = text !== ERASE_LINE;
    this.streams.writeProgress(text);
  }

  finish(status: number): void {
    this.releaseMessages();
    if (this.repeated && this.hasReader && status !== EXIT.error) throw new Error(CHANGED_MESSAGE);
  }

  private releaseMessages(): void {
    for (const text of this.heldMessages.splice(0)) this.writeMessage(text);
  }

  private passOverRepeated(bytes: Uint8Array): Uint8Array {
    const { repeated, printed } = this;
    if (!repeated) return bytes;
    const count = Math.min(bytes.length, printed.length - repeated.length);
    repeated.add(bytes.subarray(0, count));
    if (repeated.length === printed.length) {
      if (repeated.hash !== printed.hash) throw new Error(CHANGED_MESSAGE);
      this.repeated = undefined;
    }
    return bytes.subarray(count);
  }
}

/** The length and FNV-1a hash of a stream of bytes. */
class Digest {
  length = 0;
  hash = 0x811c9dc5 | 0;

  add(bytes: Uint8Array): void {
    let { hash } = this;
    for (let at = 0; at < bytes.length; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
    this.hash = hash;
    this.length += bytes.length;
  }
}
