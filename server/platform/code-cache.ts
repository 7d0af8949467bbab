// Keeps the bytecode that V8 has compiled for a script, so that the next start need not parse it. The bytecode is run,
// so it lies only in the user's own cache folder: an index folder may be shared, or come with a repository.
//
// A file is a CRC-32 of the rest, as a uint32, padding, and then V8's data. V8 checks that it made the data itself, but neither
// that the data is whole nor that the script is the same.
import fs from "node:fs";
import path from "node:path";
import { threadId } from "node:worker_threads";
import { crc32 } from "node:zlib";
import { makePrivateFolder, PRIVATE_FILE_MODE, resolveCacheHome } from "./private-files";

/** V8 copies data that is not aligned. */
const HEADER_BYTES = 8;
/** A search needs two or three, so this leaves room for the other commands and for a second installation. */
const MAX_FILES = 32;
/** A cache has only the functions that have run, so now and then it is saved again with those of a later run. */
const REFRESH_MS = 3_600_000;
const OWN_FILE = /\.code(?:\.\d+-\d+)?$/;
const WRITABLE_BY_OTHERS = 0o022;

interface CachedCode {
  data: Buffer;
  isDue: boolean;
}

/** Never throws: without the cache, a start is only slower. */
export class CodeCache {
  private readonly fileName: string;

  constructor(name: string, source: Buffer) {
    const runtime = [process.version, process.versions.v8, process.arch, ...process.execArgv].join(" ");
    this.fileName = `${name}-${crc32(source).toString(16)}-${crc32(runtime).toString(16)}.code`;
  }

  read(): CachedCode | undefined {
    try {
      const file = path.join(resolveFolder(), this.fileName);
      const stats = fs.statSync(file, { throwIfNoEntry: false });
      if (!stats?.isFile() || !isOwn(stats)) return undefined;
      const bytes = fs.readFileSync(file);
      const data = bytes.subarray(HEADER_BYTES);
      if (bytes.readUInt32LE() !== crc32(data)) return undefined;
      return { data, isDue: Math.abs(Date.now() - stats.mtimeMs) > REFRESH_MS };
    } catch {
      return undefined;
    }
  }

  /** `serialize` is slow, and is called only if the file can be written. */
  write(serialize: () => Buffer): void {
    try {
      const folder = resolveFolder();
      const file = path.join(folder, this.fileName);
      const temporary = `${file}.${process.pid}-${threadId}`;
      makePrivateFolder(folder);
      fs.writeFileSync(temporary, "", { mode: PRIVATE_FILE_MODE, flag: "wx" });
      try {
        fs.writeFileSync(temporary, withChecksum(serialize()));
        fs.renameSync(temporary, file);
      } finally {
        fs.rmSync(temporary, { force: true });
      }
      removeOldest(folder);
    } catch {
      // The folder is read-only or full, or another process is at the same work.
    }
  }
}

function resolveFolder(): string {
  return path.join(resolveCacheHome(), "code");
}

/** Windows has no such owners or modes, and keeps a profile's folders private by itself. */
function isOwn({ uid, mode }: fs.Stats): boolean {
  return !process.geteuid || (uid === process.geteuid() && (mode & WRITABLE_BY_OTHERS) === 0);
}

function withChecksum(data: Buffer): Buffer {
  const header = Buffer.alloc(HEADER_BYTES);
  header.writeUInt32LE(crc32(data));
  return Buffer.concat([header, data]);
}

function removeOldest(folder: string): void {
  const newestFirst = fs
    .readdirSync(folder)
    .filter((name) => OWN_FILE.test(name))
    .map((name) => path.join(folder, name))
    .map((file) => ({ file, savedAt: fs.statSync(file).mtimeMs }))
    .sort((left, right) => right.savedAt - left.savedAt);
  for (const { file } of newestFirst.slice(MAX_FILES)) fs.unlinkSync(file);
}
