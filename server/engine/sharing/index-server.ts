import { randomBytes, timingSafeEqual } from "node:crypto";
import fs from "node:fs";
import { createServer, type Server, type Socket } from "node:net";
import path from "node:path";
import { errorMessage, type Log } from "../../platform/errors";
import { makePrivateFolder, PRIVATE_FILE_MODE } from "../../platform/private-files";
import type { IndexLender } from "./index-lender";
import {
  isPrivateFolder,
  locateRegistry,
  readIdentity,
  readRecords,
  RECORD_SUFFIX,
  removeRecord,
  type ServerRecord,
  SOCKET_SUFFIX,
} from "./registry";
import { type RunCommand, ServedRequest } from "./served-request";
import { encodeFrame, FRAME, readFrames, type Request } from "./wire";

const KEY_BYTES = 16;
const MAX_REQUEST_BYTES = 64 << 20;
const GREETING_TIMEOUT_MS = 10_000;
/** Systems remove files from /tmp that have long been left alone. */
const RENEWAL_INTERVAL_MS = 60_000;
/** macOS's limit. A longer path would be cut without an error. */
const MAX_SOCKET_PATH_BYTES = 103;

const createKey = (): string => randomBytes(KEY_BYTES).toString("hex");

/** Answers other xun processes of the same user from a live index, on a socket or named pipe. */
export class IndexServer {
  private readonly recordFile: string;
  private readonly record: ServerRecord;
  private readonly sockets = new Set<Socket>();
  private readonly renewal = setInterval(() => this.renew(), RENEWAL_INTERVAL_MS).unref();
  private listener?: Server;
  private lastProblem?: string;

  constructor(
    private readonly lender: IndexLender,
    private readonly runCommand: RunCommand,
    private readonly log: Log,
  ) {
    // The oldest server is the likeliest to hold the write lock, and records are read in the order of their names.
    const base = path.join(locateRegistry(), `${Date.now().toString(36)}-${randomBytes(4).toString("hex")}`);
    this.recordFile = base + RECORD_SUFFIX;
    this.record = {
      pid: process.pid,
      address: process.platform === "win32" ? `\\\\.\\pipe\\xun-search-${createKey()}` : base + SOCKET_SUFFIX,
      roots: [],
      // Read now, since an upgrade may replace the files while this process runs.
      identity: readIdentity(),
      clientKey: createKey(),
      serverKey: createKey(),
    };
    process.on("exit", this.withdraw);
  }

  /** Why commands cannot reach this server. */
  get problem(): string | undefined {
    return this.lastProblem;
  }

  /** Call when the index's folders have changed. */
  announce(): void {
    const { record, recordFile } = this;
    record.roots = this.lender.listRoots();
    try {
      const folder = path.dirname(recordFile);
      makePrivateFolder(folder);
      if (!isPrivateFolder(folder))
        throw new Error(`${folder} is not a folder that only this user can enter`);
      readRecords(folder);
      if (!this.listener || (process.platform !== "win32" && !fs.existsSync(record.address))) this.listen();
      fs.writeFileSync(`${recordFile}.tmp`, JSON.stringify(record), { mode: PRIVATE_FILE_MODE });
      fs.renameSync(`${recordFile}.tmp`, recordFile);
      this.lastProblem = undefined;
    } catch (error) {
      this.noteProblem(error);
    }
  }

  /** A command that is being answered finishes by itself. */
  close(): void {
    clearInterval(this.renewal);
    process.off("exit", this.withdraw);
    this.withdraw();
    this.listener?.close();
    for (const socket of this.sockets) socket.destroy();
  }

  private readonly withdraw = (): void => {
    try {
      removeRecord(this.recordFile);
    } catch {
      // The next process to read it finds that this one has ended.
    }
  };

  private renew(): void {
    if (this.lastProblem !== undefined || !fs.existsSync(this.recordFile)) this.announce();
  }

  private listen(): void {
    const { address } = this.record;
    if (Buffer.byteLength(address) > MAX_SOCKET_PATH_BYTES)
      throw new Error(`${address} is too long for a socket`);
    this.listener?.close();
    const listener = createServer((socket) => this.accept(socket)).unref();
    this.listener = listener.on("error", (error) => this.noteProblem(error)).listen(address);
    if (process.platform !== "win32") fs.chmodSync(address, PRIVATE_FILE_MODE);
  }

  private accept(socket: Socket): void {
    const { clientKey, serverKey } = this.record;
    const expectedKey = Buffer.from(clientKey);
    const greeting = setTimeout(() => socket.destroy(), GREETING_TIMEOUT_MS).unref();
    let isTrusted = false;
    let served: ServedRequest | undefined;
    this.sockets.add(socket);
    socket.on("error", () => socket.destroy());
    socket.on("close", () => {
      clearTimeout(greeting);
      this.sockets.delete(socket);
    });
    readFrames(
      socket,
      ({ kind, payload }) => {
        if (!isTrusted) {
          isTrusted =
            kind === FRAME.key &&
            payload.length === expectedKey.length &&
            timingSafeEqual(payload, expectedKey);
          if (isTrusted) socket.write(encodeFrame(FRAME.key, serverKey));
          else socket.destroy();
        } else if (served) served.noteReaderLeft();
        else {
          clearTimeout(greeting);
          served = new ServedRequest(socket, this.lender, this.runCommand);
          void served.answer(() => JSON.parse(payload.toString()) as Request);
        }
      },
      () => (isTrusted ? MAX_REQUEST_BYTES : expectedKey.length),
    );
  }

  private noteProblem(error: unknown): void {
    const problem = `Commands cannot ask this server: ${errorMessage(error)}.`;
    if (problem !== this.lastProblem) this.log("info", problem);
    this.lastProblem = problem;
  }
}
