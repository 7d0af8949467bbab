import { randomBytes } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { errorCode } from "../../../platform/errors";
import { isBusy, retryWhileHeld, retryWhileHeldSync } from "../../../platform/held-files";
import { OPEN_TIMEOUT_MS } from "../format/source";

const MANIFEST = "manifest";
/** All that Xun ever writes here, apart from a lock. Nothing else is removed. */
const OWN_FILE = /^(?:manifest|[0-9a-f]{16}\.seg)(?:\.tmp)?$/;
/** How long a change waits for another program to let go of a file. Searches go on meanwhile. */
const CHANGE_TIMEOUT_MS = 5000;
/** What a sweep leaves does no harm, and the next one takes it. */
const SWEEP_TIMEOUT_MS = 500;

const retryChange = <T>(change: () => T | Promise<T>): Promise<T> =>
  retryWhileHeld(CHANGE_TIMEOUT_MS, change);

export function newSegmentId(): string {
  return randomBytes(8).toString("hex");
}

/** Node's own recursive mkdir reports a full or read-only disk as a missing file. */
export function makePrivateFolder(folder: string): void {
  const parent = path.dirname(folder);
  if (fs.existsSync(folder) || parent === folder) return;
  makePrivateFolder(parent);
  try {
    fs.mkdirSync(folder, { mode: 0o700 });
  } catch (error) {
    if (errorCode(error) !== "EEXIST") throw error;
  }
}

/** One index's folder. Files are written whole under another name and then renamed, so none is ever seen half done. */
export class IndexDirectory {
  constructor(readonly path: string) {}

  segmentPath(segmentId: string): string {
    return path.join(this.path, `${segmentId}.seg`);
  }

  has(segmentId: string): boolean {
    return fs.existsSync(this.segmentPath(segmentId));
  }

  hasSegments(): boolean {
    return this.ownFiles().some((name) => name.endsWith(".seg"));
  }

  /** Undefined if there is none that can be read. */
  readManifest(): string | undefined {
    try {
      return retryWhileHeldSync(OPEN_TIMEOUT_MS, () =>
        fs.readFileSync(path.join(this.path, MANIFEST), "utf8"),
      );
    } catch {
      return undefined;
    }
  }

  writeSegment(id: string, bytes: Uint8Array): Promise<void> {
    return this.write(this.segmentPath(id), bytes);
  }

  /** The commit. Segments reach the disk before the manifest that names them. */
  async writeManifest(text: string): Promise<void> {
    await this.syncFolder();
    await this.write(path.join(this.path, MANIFEST), text);
    await this.syncFolder();
  }

  /** Removes every segment but these, and what an interrupted write left. */
  async deleteUnusedFiles(keptIds: string[]): Promise<void> {
    const kept = new Set([MANIFEST, ...keptIds.map((id) => `${id}.seg`)]);
    const unused = this.ownFiles().filter((name) => !kept.has(name));
    await Promise.allSettled(
      unused.map((name) => retryWhileHeld(SWEEP_TIMEOUT_MS, () => fs.unlinkSync(path.join(this.path, name)))),
    );
  }

  /** Removes the index's files. Returns false if there were none. */
  async deleteAll(): Promise<boolean> {
    const names = this.ownFiles();
    for (const name of names) await retryChange(() => fs.rmSync(path.join(this.path, name), { force: true }));
    return names.length > 0;
  }

  /** Removes the folder, unless it holds something. */
  async removeIfEmpty(): Promise<void> {
    try {
      await retryChange(() => fs.rmdirSync(this.path));
    } catch (error) {
      if (!["ENOENT", "ENOTDIR", "ENOTEMPTY", "EEXIST"].includes(errorCode(error) ?? "")) throw error;
    }
  }

  /** The folder's time of change says when its index was last used. */
  markUsed(): void {
    try {
      fs.utimesSync(this.path, new Date(), new Date());
    } catch {
      // There is no index yet, or it is read-only; neither can be cleaned up.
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
        () => fs.promises.writeFile(temporary, content, { mode: 0o600, flush: true }),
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
    // Windows and some network disks cannot sync a folder; the checksums catch what that may cost.
    const folder = await fs.promises.open(this.path, "r").catch(() => undefined);
    await folder?.sync().catch(() => undefined);
    await folder?.close();
  }
}
