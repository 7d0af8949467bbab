import fs from "node:fs";
import { getSystemErrorMap } from "node:util";
import { isBusy, retryWhileHeldSync } from "../platform/held-files";
import { HEAD_BYTES } from "./encoding/binary";
import { startsAsBinary } from "./encoding/decode";
import { SKIP_REASON, tooLarge } from "./skip-reasons";

/** `skipped` is a reason to show to users. */
type ReadResult = { bytes: Buffer } | { skipped: string };

/** Opening a FIFO must not block, and a terminal must not become the controlling one. Windows ignores both flags. */
const OPEN_FLAGS = fs.constants.O_RDONLY | fs.constants.O_NONBLOCK | fs.constants.O_NOCTTY;

/** From this size on, checking the head for binary content justifies the extra system call. */
const MIN_PEEK_BYTES = 256 * 1024;

/** How long to retry opening a held file. It is short because a search may be waiting; the indexer retries later. */
const OPEN_TIMEOUT_MS = 150;

/**
 * A file's bytes, or undefined if it no longer exists. If they fit in `scratch` they are a view of it, valid
 * until its next use. Where text is wanted, a large file with a binary head is skipped without reading the rest.
 */
export function readBytes(
  location: string | Buffer,
  maxBytes: number,
  scratch?: Buffer,
  wanted: "text" | "any" = "text",
): ReadResult | undefined {
  return readRegularFile(location, (descriptor, size) => {
    if (size > maxBytes) return tooLarge(size, maxBytes);
    if (size >= MIN_PEEK_BYTES && wanted === "text" && startsAsBinary(readHead(descriptor)))
      return { skipped: SKIP_REASON.binary };
    return readToEnd(descriptor, size, maxBytes, scratch);
  });
}

/** A file's first HEAD_BYTES, or undefined if it no longer exists. */
export function readFirstBytes(location: string | Buffer): ReadResult | undefined {
  return readRegularFile(location, (descriptor) => ({ bytes: readHead(descriptor) }));
}

function readRegularFile(
  location: string | Buffer,
  read: (descriptor: number, size: number) => ReadResult,
): ReadResult | undefined {
  try {
    const descriptor = retryWhileHeldSync(OPEN_TIMEOUT_MS, () => fs.openSync(location, OPEN_FLAGS), isBusy);
    try {
      // Stat the descriptor, because the path may by now refer to another file.
      const stats = fs.fstatSync(descriptor);
      return stats.isFile() ? read(descriptor, stats.size) : { skipped: SKIP_REASON.notRegular };
    } finally {
      fs.closeSync(descriptor);
    }
  } catch (error) {
    return toReadResult(error as NodeJS.ErrnoException);
  }
}

/**
 * Reads a file of a known size in three system calls, into a larger buffer. Undefined if it has another size or
 * anything fails: `readBytes` then finds out why. Only a regular file or a disk can be read at a position.
 */
export function readExpected(
  location: string | Buffer,
  size: number,
  buffer: Buffer,
): ReadResult | undefined {
  try {
    const descriptor = fs.openSync(location, OPEN_FLAGS);
    try {
      return fs.readSync(descriptor, buffer, 0, size + 1, 0) === size
        ? { bytes: buffer.subarray(0, size) }
        : undefined;
    } finally {
      fs.closeSync(descriptor);
    }
  } catch {
    return undefined;
  }
}

/**
 * Whether another program still holds the file, without retrying. A byte-range lock counts too, so the whole
 * file is read.
 */
export function isStillHeld(location: string | Buffer): boolean {
  try {
    const descriptor = fs.openSync(location, OPEN_FLAGS);
    try {
      const piece = Buffer.allocUnsafe(MIN_PEEK_BYTES);
      const { size } = fs.fstatSync(descriptor);
      for (let at = 0; at < size; at += piece.length) fs.readSync(descriptor, piece, 0, piece.length, at);
    } finally {
      fs.closeSync(descriptor);
    }
    return false;
  } catch (error) {
    return isBusy(error);
  }
}

function readHead(descriptor: number): Buffer {
  const head = Buffer.allocUnsafe(HEAD_BYTES);
  return head.subarray(0, fs.readSync(descriptor, head, 0, head.length, 0));
}

function readToEnd(descriptor: number, size: number, maxBytes: number, scratch?: Buffer): ReadResult {
  // With a byte to spare, one read that returns the expected size also shows that the file ends there.
  let buffer = scratch && scratch.length > size ? scratch : Buffer.alloc(size + 1);
  let length = 0;
  while (true) {
    const count = fs.readSync(descriptor, buffer, length, buffer.length - length, null);
    length += count;
    if (length > maxBytes) return tooLarge(Math.max(length, fs.fstatSync(descriptor).size), maxBytes);
    if (count === 0 || length === size) return { bytes: buffer.subarray(0, length) };
    if (length === buffer.length)
      buffer = Buffer.concat([buffer], length + Math.max(length >> 1, HEAD_BYTES));
  }
}

function toReadResult(error: NodeJS.ErrnoException): ReadResult | undefined {
  if (error.errno === undefined) throw error;
  if (error.code === "ENOENT" || error.code === "ENOTDIR") return undefined;
  if (isBusy(error)) return { skipped: SKIP_REASON.held };
  // What opening a socket gives on Linux and macOS, and a folder on Windows.
  if (["ENXIO", "EOPNOTSUPP", "EISDIR"].includes(error.code ?? ""))
    return { skipped: SKIP_REASON.notRegular };
  return { skipped: `unreadable: ${getSystemErrorMap().get(error.errno)?.[1] ?? error.message}` };
}
