// Reads and overwrites a user's file. It is written in place, since a new file renamed over it would lose its owner,
// permissions and links. A write is one blocking step, so no other request, and no exit, comes between its parts.
import fs from "node:fs";
import os from "node:os";
import nodePath from "node:path";
import { getSystemErrorMap } from "node:util";
import { LIMITS } from "../../../shared/limits";
import { errorCode, errorMessage } from "../../platform/errors";
import { isBusy, retryWhileHeld, retryWhileHeldSync } from "../../platform/held-files";
import { CHANGED, Refusal } from "./refusal";

/** As for reading, opening a FIFO must not block, and a terminal must not become the controlling one. */
const OPEN_FLAGS = fs.constants.O_RDWR | fs.constants.O_NONBLOCK | fs.constants.O_NOCTTY;
const ANY_WRITE_PERMISSION = 0o222n;
const HELD_TIMEOUT_MS = 1000;

const READ_ONLY = "it is read-only";
const MISSING = "it no longer exists";
const NOT_REGULAR = "it is not a regular file";
const CAUSES: Partial<Record<string, string>> = {
  EACCES: READ_ONLY,
  EPERM: READ_ONLY,
  EROFS: READ_ONLY,
  ENOENT: MISSING,
  ENOTDIR: MISSING,
  EISDIR: NOT_REGULAR,
  ENXIO: NOT_REGULAR,
  EBUSY: "another program has locked it",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the system's limit on a file's size is reached",
};

/** All its methods throw a Refusal. */
export class EditableFile {
  private constructor(
    private readonly location: string | Buffer,
    readonly bytes: Buffer,
    readonly hasHardLinks: boolean,
    /** The same for every path to one file. Undefined on a disk that does not number its files. */
    readonly identity: string | undefined,
  ) {}

  /** `location` is as node:fs takes it. */
  static read(location: string | Buffer): Promise<EditableFile> {
    return attempt(() => {
      const { descriptor, bytes, stats } = openAndRead(location);
      fs.closeSync(descriptor);
      const identity = stats.ino === 0n ? undefined : `${stats.dev}:${stats.ino}`;
      return new EditableFile(location, bytes, stats.nlink > 1, identity);
    });
  }

  /** The file is opened anew, since another program may have changed or replaced it after it was read. */
  overwrite(newBytes: Buffer): Promise<void> {
    return attempt(() => {
      const { descriptor, bytes } = openAndRead(this.location);
      const isUnchanged = bytes.equals(this.bytes);
      if (isUnchanged && !newBytes.equals(bytes)) this.writeAndClose(descriptor, newBytes);
      else fs.closeSync(descriptor);
      if (!isUnchanged) throw new Refusal(CHANGED);
    });
  }

  private writeAndClose(descriptor: number, newBytes: Buffer): void {
    const oldLength = this.bytes.length;
    let damagedLength = 0;
    try {
      try {
        // What goes beyond the old end comes first, so that a full disk shows before anything is overwritten.
        writeFrom(descriptor, newBytes, oldLength);
        writeFrom(descriptor, newBytes.subarray(0, oldLength), 0, (end) => (damagedLength = end));
        if (newBytes.length < oldLength) fs.ftruncateSync(descriptor, newBytes.length);
        damagedLength = oldLength;
      } finally {
        // A network disk may report a failed write only now.
        fs.closeSync(descriptor);
      }
    } catch (error) {
      this.restore(damagedLength, error);
      throw error;
    }
  }

  private restore(damagedLength: number, cause: unknown): void {
    const { location, bytes } = this;
    try {
      const descriptor = retryWhileHeldSync(HELD_TIMEOUT_MS, () => fs.openSync(location, OPEN_FLAGS));
      try {
        // On a full disk, this frees the room that the rest may need.
        if (fs.fstatSync(descriptor).size > bytes.length) fs.ftruncateSync(descriptor, bytes.length);
        writeFrom(descriptor, bytes.subarray(0, damagedLength), 0);
      } finally {
        fs.closeSync(descriptor);
      }
    } catch {
      const copy = this.saveCopy();
      const damage = `${describeFailure(cause)}, and it may be damaged, as its old content could not be put back`;
      throw new Refusal(copy === undefined ? damage : `${damage}; a copy of that is in ${copy}`, true);
    }
  }

  /** Undefined if that fails too. */
  private saveCopy(): string | undefined {
    try {
      const folder = fs.mkdtempSync(nodePath.join(os.tmpdir(), "xun-rescued-"));
      const copy = nodePath.join(folder, nodePath.basename(this.location.toString()));
      fs.writeFileSync(copy, this.bytes);
      return copy;
    } catch {
      return undefined;
    }
  }
}

async function attempt<Result>(operation: () => Result): Promise<Result> {
  try {
    return await retryWhileHeld(HELD_TIMEOUT_MS, operation, isBusy);
  } catch (error) {
    throw error instanceof Refusal ? error : new Refusal(describeFailure(error));
  }
}

function openAndRead(location: string | Buffer): {
  descriptor: number;
  bytes: Buffer;
  stats: fs.BigIntStats;
} {
  const descriptor = fs.openSync(location, OPEN_FLAGS);
  try {
    const stats = fs.fstatSync(descriptor, { bigint: true });
    if (!stats.isFile()) throw new Refusal(NOT_REGULAR);
    // The system lets root write such a file, but the editor does not.
    if ((stats.mode & ANY_WRITE_PERMISSION) === 0n) throw new Refusal(READ_ONLY);
    if (stats.size > LIMITS.fileSizeMB * 2 ** 20)
      throw new Refusal(`it is larger than the limit of ${LIMITS.fileSizeMB} MB`);
    return { descriptor, bytes: fs.readFileSync(descriptor), stats };
  } catch (error) {
    fs.closeSync(descriptor);
    throw error;
  }
}

/** Writes the bytes from `start` on, at the same offsets of the file. */
function writeFrom(
  descriptor: number,
  bytes: Buffer,
  start: number,
  onProgress?: (end: number) => void,
): void {
  for (let at = start; at < bytes.length;) {
    at += fs.writeSync(descriptor, bytes, at, bytes.length - at, at);
    onProgress?.(at);
  }
}

function describeFailure(error: unknown): string {
  const { errno = 0 } = error as NodeJS.ErrnoException;
  const description = getSystemErrorMap().get(errno)?.[1] ?? errorMessage(error);
  return CAUSES[errorCode(error) ?? ""] ?? `the system reports “${description}”`;
}
