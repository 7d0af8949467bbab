import type { Socket } from "node:net";
import { DeclinedError, errorMessage, InputError } from "../../platform/errors";
import type { StandardStreams } from "../../platform/standard-streams";
import { type CommandOptions, CommandSession } from "../command-session";
import type { IndexProvider } from "../index-provider";
import type { IndexLender } from "./index-lender";
import {
  type CallOutcome,
  type CallRequest,
  type CommandRequest,
  encodeFrame,
  FRAME,
  type FrameKind,
  PULSE_INTERVAL_MS,
  type Request,
  type SessionCall,
} from "./wire";

/** The process that a command was typed in. If the command runs right there, that has only its streams to give. */
export interface Caller {
  streams: StandardStreams;
  cwd?: string;
  /** Aborts when that process has ended or given up. */
  signal?: AbortSignal;
  indexes?: IndexProvider;
}

/** Runs a command line, and returns its exit status. It may throw a `DeclinedError`. */
export type RunCommand = (args: string[], caller: Caller) => Promise<number>;

/** Makes one call in a session of its own. */
export async function runCall(
  indexes: IndexProvider,
  options: CommandOptions,
  call: SessionCall,
  signal: AbortSignal,
): Promise<unknown> {
  const session = new CommandSession(indexes, options);
  try {
    await session.index.settled();
    signal.throwIfAborted();
    if (call.method === "why") return await session.index.why(call.uri);
    if (call.method === "similar") return await session.similar(call.params, signal);
    return await session[call.method](call.params, signal);
  } finally {
    await session.close();
  }
}

/** The server's side of one connection, from its request to its end. */
export class ServedRequest {
  private readonly leaving = new AbortController();
  private hasReader = true;

  constructor(
    private readonly socket: Socket,
    private readonly indexes: IndexLender,
    private readonly runCommand: RunCommand,
  ) {
    socket.on("close", () => this.leaving.abort());
  }

  /** Never rejects. Whatever goes wrong here, the client can still do the work itself. */
  async answer(readRequest: () => Request): Promise<void> {
    const { socket } = this;
    const pulse = setInterval(() => socket.writableLength === 0 && this.send(FRAME.pulse), PULSE_INTERVAL_MS);
    try {
      this.send(FRAME.answer, JSON.stringify(await this.dispatch(readRequest())));
    } catch (error) {
      this.send(FRAME.refusal, errorMessage(error));
    } finally {
      clearInterval(pulse);
    }
  }

  noteReaderLeft(): void {
    this.hasReader = false;
  }

  private dispatch(request: Request): Promise<unknown> {
    if (request.kind === "clear") return this.indexes.clearForOther(request);
    return request.kind === "command" ? this.answerCommand(request) : this.answerCall(request);
  }

  private answerCommand({ args, cwd, traits }: CommandRequest): Promise<number> {
    const streams: StandardStreams = {
      traits,
      writeOutput: (bytes) =>
        new Promise((resolve) => {
          if (this.hasReader) this.send(FRAME.output, bytes, (error) => resolve(!error));
          else resolve(false);
        }),
      writeMessage: (text) => this.send(FRAME.message, text),
      writeProgress: (text) => this.send(FRAME.progress, text),
    };
    return this.runCommand(args, { streams, cwd, signal: this.leaving.signal, indexes: this.indexes });
  }

  private async answerCall({ options, call }: CallRequest): Promise<CallOutcome> {
    const log: CommandOptions["log"] = (level, message) => {
      if (level === "warning") this.send(FRAME.message, message);
    };
    try {
      return { result: await runCall(this.indexes, { ...options, log }, call, this.leaving.signal) };
    } catch (error) {
      if (error instanceof DeclinedError) throw error;
      return { error: errorMessage(error), isInputError: error instanceof InputError };
    }
  }

  private send(
    kind: FrameKind,
    payload?: Uint8Array | string,
    onSent?: (error?: Error | null) => void,
  ): void {
    this.socket.write(encodeFrame(kind, payload), onSent);
  }
}
