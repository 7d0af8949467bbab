import { randomBytes } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { codeOf } from "../../../log";
import { formatManifest, parseManifest, type Manifest } from "./manifest";

const MANIFEST = "manifest";
export const LOCK_FILE = "lock";
/** All that Xun ever writes here. Nothing else is removed. */
const OWN_FILE = /^(?:manifest|[0-9a-f]{16}\.seg)(?:\.tmp)?$/;

export function newSegmentId(): string {
  return randomBytes(8).toString("hex");
}

/** One index's folder. Files are written whole under another name and then renamed, so none is ever seen half done. */
export class IndexDirectory {
  constructor(readonly path: string) {}

  pathOf(segmentId: string): string {
    return path.join(this.path, `${segmentId}.seg`);
  }

  has(segmentId: string): boolean {
    return fs.existsSync(this.pathOf(segmentId));
  }

  /** Undefined if there is no index yet; throws if there is one that cannot be used. */
  readManifest(): Manifest | undefined {
    try {
      return parseManifest(fs.readFileSync(path.join(this.path, MANIFEST), "utf8"));
    } catch (error) {
      if (codeOf(error) !== "ENOENT" && codeOf(error) !== "ENOTDIR") throw error;
      if (this.ownFiles().some((name) => name.endsWith(".seg")))
        throw new Error("its manifest is missing", { cause: error });
      return undefined;
    }
  }

  writeSegment(id: string, bytes: Uint8Array): Promise<void> {
    return this.write(this.pathOf(id), bytes);
  }

  /** The commit. Segments reach the disk before the manifest that names them. */
  async writeManifest(manifest: Manifest): Promise<void> {
    await this.syncFolder();
    await this.write(path.join(this.path, MANIFEST), formatManifest(manifest));
    await this.syncFolder();
  }

  /** Removes every segment but these, and what an interrupted write left. */
  sweep(keptIds: Iterable<string>): void {
    const kept = new Set([MANIFEST, ...Array.from(keptIds, (id) => `${id}.seg`)]);
    for (const name of this.ownFiles())
      if (!kept.has(name)) fs.rmSync(path.join(this.path, name), { force: true });
  }

  /** Removes the index. Returns false if there was none. */
  remove(): boolean {
    const existed = this.ownFiles().length > 0;
    for (const name of [MANIFEST, LOCK_FILE]) fs.rmSync(path.join(this.path, name), { force: true });
    this.sweep([]);
    if (fs.existsSync(this.path) && fs.readdirSync(this.path).length === 0) fs.rmdirSync(this.path);
    return existed;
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
      return fs.readdirSync(this.path).filter((name) => OWN_FILE.test(name));
    } catch {
      return [];
    }
  }

  private async write(target: string, content: Uint8Array | string): Promise<void> {
    const temporary = `${target}.tmp`;
    await fs.promises.mkdir(this.path, { recursive: true, mode: 0o700 });
    try {
      await fs.promises.writeFile(temporary, content, { mode: 0o600, flush: true });
      await fs.promises.rename(temporary, target);
    } catch (error) {
      await fs.promises.rm(temporary, { force: true }).catch(() => undefined);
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
