// Puts a request to the servers that may be able to answer it. No failure here is an error: the caller then does the
// work itself.
import { createConnection } from "node:net";
import { setAwakeTimeout } from "../../platform/awake-timer";
import { readIdentity, type ServerRecord } from "./registry";
import { encodeFrame, FRAME, type Frame, readFrames, type Request } from "./wire";

/** How long a server may be silent: before it has taken the request, and after, when its pulse is due many times. */
const SILENCE_MS = { greeting: 400, working: 1500, withLock: 3000 };
const MAX_KEY_BYTES = 256;

export interface Receiver {
  /** Called before each server is asked. */
  restart?(): void;
  /** Takes output, a message or progress. If it returns a promise, the server waits, and false means readerLeft. */
  receive?(frame: Frame): Promise<boolean> | undefined;
  signal?: AbortSignal;
  /** The work takes the write lock, so it cannot be done beside a server that is only slow. */
  needsLock?: boolean;
}

type Outcome = { answer: unknown } | { failure: string };

/** The first answer that one of them gives. Undefined if none does. */
export async function askServers(
  servers: ServerRecord[],
  request: Request,
  receiver: Receiver,
): Promise<unknown> {
  const identity = readIdentity();
  for (const server of servers) {
    receiver.restart?.();
    const outcome: Outcome =
      server.identity === identity
        ? await ask(server, request, receiver)
        : {
            failure: "it is another build of Xun, or has another home folder, time zone or git configuration",
          };
    const report = "answer" in outcome ? "answered" : `did not answer: ${outcome.failure}`;
    if (process.env.XUN_DEBUG) process.stderr.write(`xun: server ${server.pid} ${report}\n`);
    if ("answer" in outcome) return outcome.answer;
    receiver.signal?.throwIfAborted();
  }
  return undefined;
}

function ask(server: ServerRecord, request: Request, receiver: Receiver): Promise<Outcome> {
  const patienceMs = Number(process.env.XUN_SERVER_TIMEOUT_MS) || (receiver.needsLock && SILENCE_MS.withLock);
  return new Promise((resolve, reject) => {
    const socket = createConnection(server.address);
    let isTrusted = false;
    let watchdog: NodeJS.Timeout | undefined;
    let pendingWrites = 0;
    let written: Promise<unknown> = Promise.resolve();

    const finish = (outcome: Outcome): void => {
      clearTimeout(watchdog);
      receiver.signal?.removeEventListener("abort", cancel);
      socket.destroy();
      void written.then(() => resolve(outcome));
    };
    const cancel = (): void => finish({ failure: "the request was cancelled" });
    const fail = (error: Error): void => {
      reject(error);
      cancel();
    };
    const expectMore = (): void => {
      clearTimeout(watchdog);
      if (socket.destroyed || pendingWrites > 0) return;
      const milliseconds = patienceMs || (isTrusted ? SILENCE_MS.working : SILENCE_MS.greeting);
      watchdog = setAwakeTimeout(
        () => finish({ failure: `it was silent for ${milliseconds} ms` }),
        milliseconds,
      );
    };
    const waitFor = async (write: Promise<boolean>): Promise<void> => {
      pendingWrites++;
      socket.pause();
      if (!(await write) && socket.writable) socket.write(encodeFrame(FRAME.readerLeft));
      if (--pendingWrites === 0) socket.resume();
      expectMore();
    };
    const receive = (frame: Frame): void => {
      const { kind, payload } = frame;
      if (!isTrusted) {
        isTrusted = kind === FRAME.key && payload.toString() === server.serverKey;
        if (isTrusted) socket.write(encodeFrame(FRAME.request, JSON.stringify(request)));
        else finish({ failure: "another program has taken its address" });
      } else if (kind === FRAME.answer) finish({ answer: JSON.parse(payload.toString()) });
      else if (kind === FRAME.refusal) finish({ failure: payload.toString() });
      else if (kind !== FRAME.pulse) {
        const write = receiver.receive?.(frame);
        if (write) written = waitFor(write).catch(fail);
      }
    };

    readFrames(socket, receive, () => (isTrusted ? Infinity : MAX_KEY_BYTES));
    socket.on("data", expectMore);
    socket.on("error", ({ message }) => finish({ failure: message }));
    socket.on("close", () => finish({ failure: "it has stopped" }));
    receiver.signal?.addEventListener("abort", cancel);
    socket.write(encodeFrame(FRAME.key, server.clientKey));
    expectMore();
  });
}
