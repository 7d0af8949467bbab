// What a command and a server say to each other. Both are the same build, so there are no versions to agree on.
//
// A frame is its kind (one byte), its payload's length (uint32, little-endian) and the payload. One connection carries
// one request:
//   client  key, then request once the server's key has come; readerLeft at any time after
//   server  key; then output, message, progress and pulse in any order; then one of answer and refusal
import type { Socket } from "node:net";
import type { SearchParams, SimilarParams } from "../../../shared/search";
import type { TerminalTraits } from "../../platform/standard-streams";
import type { CommandOptions } from "../command-session";

export const FRAME = {
  key: 0,
  request: 1,
  /** The reader of the command's standard output has closed the pipe. */
  readerLeft: 2,
  output: 3,
  message: 4,
  progress: 5,
  /** Only shows that the server is alive. */
  pulse: 6,
  answer: 7,
  /** The reason why the client must do the work itself. */
  refusal: 8,
} as const;

export type FrameKind = (typeof FRAME)[keyof typeof FRAME];

export interface Frame {
  kind: number;
  payload: Buffer;
}

export const PULSE_INTERVAL_MS = 200;
const HEADER_BYTES = 5;

/** A command line to run. Its answer is the exit status. */
export interface CommandRequest {
  kind: "command";
  args: string[];
  cwd: string;
  traits: TerminalTraits;
}

export type SessionCall =
  | { method: "search" | "count"; params: SearchParams }
  | { method: "similar"; params: SimilarParams }
  | { method: "why"; uri: string };

/** One call in a session of its own. Its answer is a `CallOutcome`. */
export interface CallRequest {
  kind: "call";
  options: Omit<CommandOptions, "log" | "credentials">;
  call: SessionCall;
}

export type CallOutcome = { result: unknown } | { error: string; isInputError: boolean };

/** From a server that clears a folder's indexes to another that has one open. Its answer is that index's path. */
export interface ClearRequest {
  kind: "clear";
  home: string;
  realRoot: string;
}

export type Request = CommandRequest | CallRequest | ClearRequest;

export function encodeFrame(kind: FrameKind, payload: Uint8Array | string = ""): Buffer {
  const bytes = typeof payload === "string" ? Buffer.from(payload) : payload;
  const frame = Buffer.allocUnsafe(HEADER_BYTES + bytes.length);
  frame[0] = kind;
  frame.writeUInt32LE(bytes.length, 1);
  frame.set(bytes, HEADER_BYTES);
  return frame;
}

/** Calls `receive` for each frame. A frame above `getMaxBytes()` ends the connection. */
export function readFrames(socket: Socket, receive: (frame: Frame) => void, getMaxBytes: () => number): void {
  let chunks: Buffer[] = [];
  let length = 0;
  let needed = HEADER_BYTES;
  socket.on("data", (chunk: Buffer) => {
    chunks.push(chunk);
    if ((length += chunk.length) < needed) return;
    let rest = chunks.length === 1 ? chunk : Buffer.concat(chunks);
    while (!socket.destroyed) {
      needed = HEADER_BYTES + (rest.length < HEADER_BYTES ? 0 : rest.readUInt32LE(1));
      if (needed - HEADER_BYTES > getMaxBytes()) {
        socket.destroy();
        return;
      }
      if (rest.length < needed) break;
      receive({ kind: rest[0], payload: rest.subarray(HEADER_BYTES, needed) });
      rest = rest.subarray(needed);
    }
    chunks = rest.length > 0 ? [rest] : [];
    length = rest.length;
  });
}
