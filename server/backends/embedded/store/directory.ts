import { randomBytes } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { crc32 } from "node:zlib";
import { errorCode } from "../../../platform/errors";
import { isBusy, retryWhileHeld, retryWhileHeldSync } from "../../../platform/held-files";
import { makePrivateFolder, PRIVATE_FILE_MODE, shareFile } from "../../../platform/private-files";
import { FORMAT_VERSION, OPEN_TIMEOUT_MS } from "../format/container";
import { TextCache } from "./text-cache";

const MANIFEST = "manifest";
const CHECKPOINT = "checkpoint";
/** Matches every file that Xun writes here, except the lock and extracted texts. No other file is ever deleted. */
const OWN_FILE = /^(?:manifest|checkpoint|[0-9a-f]{16}\.seg)(?:\.tmp)?$/;
/** How long a write, rename or removal is retried while another program holds the file. Searches continue meanwhile. */
const CHANGE_TIMEOUT_MS = 5000;
/** Short, because an unused file is harmless and the next commit deletes it. */
const SWEEP_TIMEOUT_MS = 500;

const retryChange = <T>(change: () => T | Promise<T>): Promise<T> =>
  retryWhileHeld(CHANGE_TIMEOUT_MS, change);

export function newSegmentId(): string {
  return randomBytes(8).toString("hex");
}

/** One index's folder. Each file is written under a temporary name and then renamed, so it appears atomically. */
export class IndexDirectory {
  readonly texts: TextCache;

  constructor(readonly path: string) {
    this.texts = new TextCache(path);
  }

  segmentPath(segmentId: string): string {
    return path.join(this.path, `${segmentId}.seg`);
  }

  has(segmentId: string): boolean {
    return fs.existsSync(this.segmentPath(segmentId));
  }

  hasSegments(): boolean {
    return this.ownFiles().some((name) => name.endsWith(".seg"));
  }

  /** Returns undefined if the manifest is missing or unreadable. */
  readManifest(): string | undefined {
    try {
      return retryWhileHeldSync(OPEN_TIMEOUT_MS, () =>
        fs.readFileSync(path.join(this.path, MANIFEST), "utf8"),
      );
    } catch {
      return undefined;
    }
  }

  /** Throws if there is none. */
  readCheckpoint(): Buffer {
    return fs.readFileSync(path.join(this.path, CHECKPOINT));
  }

  writeCheckpoint(bytes: Uint8Array): Promise<void> {
    return this.write(path.join(this.path, CHECKPOINT), bytes);
  }

  writeSegment(id: string, bytes: Uint8Array): Promise<void> {
    return this.write(this.segmentPath(id), bytes);
  }

  /** The commit point. The first sync makes the segments durable before the manifest that lists them. */
  async writeManifest(text: string): Promise<void> {
    await this.syncFolder();
    await this.write(path.join(this.path, MANIFEST), text);
    await this.syncFolder();
  }

  /** Takes over the segments and extracted texts of another index. They never change, so the two share their bytes. */
  async adopt(source: IndexDirectory, manifest: Manifest): Promise<void> {
    makePrivateFolder(this.path);
    // The source's writer may have merged a segment away meanwhile. Its files are then read again.
    const segments = manifest.segments.filter(({ id }) =>
      shareFile(source.segmentPath(id), this.segmentPath(id)),
    );
    this.texts.adopt(source.texts);
    await this.writeManifest(formatManifest({ ...manifest, segments }));
  }

  /** Deletes all segments except `keptIds`, and the temporary files of interrupted writes. */
  async deleteUnusedFiles(keptIds: string[]): Promise<void> {
    const kept = new Set([MANIFEST, CHECKPOINT, ...keptIds.map((id) => `${id}.seg`)]);
    const unused = this.ownFiles().filter((name) => !kept.has(name));
    await Promise.allSettled(
      unused.map((name) => retryWhileHeld(SWEEP_TIMEOUT_MS, () => fs.unlinkSync(path.join(this.path, name)))),
    );
  }

  /** Deletes the extracted texts of all but the listed documents. Returns false if one could not be deleted. */
  deleteUnusedTexts(listKept: () => string[]): Promise<boolean> {
    return this.texts.deleteExcept(listKept, SWEEP_TIMEOUT_MS).then(
      () => true,
      () => false,
    );
  }

  /** Removes the index's files. Returns false if there were none. */
  async deleteAll(): Promise<boolean> {
    const names = this.ownFiles();
    for (const name of names) await retryChange(() => fs.rmSync(path.join(this.path, name), { force: true }));
    return (await this.texts.deleteExcept(() => [], CHANGE_TIMEOUT_MS)) || names.length > 0;
  }

  async removeIfEmpty(): Promise<void> {
    try {
      await retryChange(() => fs.rmdirSync(this.path));
    } catch (error) {
      if (!["ENOENT", "ENOTDIR", "ENOTEMPTY", "EEXIST"].includes(errorCode(error) ?? "")) throw error;
    }
  }

  /** The folder's modification time records when its index was last used. */
  markUsed(): void {
    try {
      fs.utimesSync(this.path, new Date(), new Date());
    } catch {
      // The index does not exist yet or is read-only. Either way, the cleanup of unused indexes cannot remove it.
    }
  }

  private ownFiles(): string[] {
    try {
      return fs
        .readdirSync(this.path, { withFileTypes: true })
        .filter((entry) => !entry.isDirectory() && OWN_FILE.test(entry.name))
        .map(({ name }) => name);
    } catch {
      return [];
    }
  }

  private async write(target: string, content: Uint8Array | string): Promise<void> {
    const temporary = `${target}.tmp`;
    makePrivateFolder(this.path);
    try {
      await retryWhileHeld(
        CHANGE_TIMEOUT_MS,
        () => fs.promises.writeFile(temporary, content, { mode: PRIVATE_FILE_MODE, flush: true }),
        isBusy,
      );
      await retryChange(() => fs.promises.rename(temporary, target));
    } catch (error) {
      await retryWhileHeld(SWEEP_TIMEOUT_MS, () => fs.promises.rm(temporary, { force: true })).catch(
        () => undefined,
      );
      throw error;
    }
  }

  private async syncFolder(): Promise<void> {
    // Windows and some network disks cannot sync a folder. The checksums detect any damage that results.
    const folder = await fs.promises.open(this.path, "r").catch(() => undefined);
    await folder?.sync().catch(() => undefined);
    await folder?.close();
  }
}

// The manifest lists the committed segments and their deletes. It is stored as the CRC-32 of its JSON in hexadecimal,
// a line break, and that JSON.

export interface Manifest {
  /** The indexed folder. It is recorded only for people who inspect the cache. */
  root: string;
  /** The rules that chose its files; see slots.ts. */
  rules?: string;
  segments: { id: string; deleted: number[] }[];
}

export function formatManifest(manifest: Manifest): string {
  const json = JSON.stringify({ version: FORMAT_VERSION, ...manifest });
  return `${crc32(json).toString(16)}\n${json}`;
}

/** Throws an error that gives the cause if the manifest is damaged or has another format version. */
export function parseManifest(text: string): Manifest {
  const lineEnd = text.indexOf("\n");
  const json = text.slice(lineEnd + 1);
  if (lineEnd < 0 || text.slice(0, lineEnd) !== crc32(json).toString(16))
    throw new Error("its manifest is damaged: the checksum is wrong");
  const manifest = JSON.parse(json) as Manifest & { version: number };
  if (manifest.version !== FORMAT_VERSION)
    throw new Error(`it has format version ${manifest.version}, not ${FORMAT_VERSION}`);
  return manifest;
}
