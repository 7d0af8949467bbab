// Where an index keeps the texts extracted from its documents, a file for each. The loader reads and writes them.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { retryWhileHeld } from "../../../platform/held-files";
import { makePrivateFolder, shareFile } from "../../../platform/private-files";
import { FORMAT_VERSION } from "../format/container";

const FOLDER = "texts";
const NAME_LENGTH = 32;
/** An older temporary file was left by a process that was killed. */
const MAX_WRITE_MS = 60_000;
/** An entry, or one that is being written. No other file is ever deleted. */
const OWN_FILE = /^[0-9a-f]{32}(?:\.[0-9a-f]{8}\.tmp)?$/;

export class TextCache {
  private readonly folder: string;

  constructor(indexPath: string) {
    this.folder = path.join(indexPath, FOLDER);
  }

  /** The entry of a document, by its relative path. Another format version has other entries. */
  readonly locate = (documentPath: string): string => path.join(this.folder, nameEntry(documentPath));

  adopt(source: TextCache): void {
    if (!fs.existsSync(source.folder)) return;
    makePrivateFolder(this.folder);
    for (const name of fs.readdirSync(source.folder).filter((each) => each.length === NAME_LENGTH))
      shareFile(path.join(source.folder, name), path.join(this.folder, name));
  }

  /** Returns false if there was nothing to delete. `listKept` is called only if there are entries. */
  async deleteExcept(listKept: () => string[], timeoutMs: number): Promise<boolean> {
    const names = await fs.promises.readdir(this.folder).catch(() => undefined);
    if (!names) return false;
    const kept = new Set(listKept().map(nameEntry));
    const unused = names.filter((name) => OWN_FILE.test(name) && !this.isInUse(name, kept));
    const remove = (name: string): Promise<void> =>
      retryWhileHeld(timeoutMs, () => fs.promises.rm(path.join(this.folder, name), { force: true }));
    const outcomes = await Promise.allSettled(unused.map(remove));
    for (const outcome of outcomes) if (outcome.status === "rejected") throw outcome.reason;
    // It fails if the folder holds anything else, which is no harm.
    if (kept.size === 0)
      await retryWhileHeld(timeoutMs, () => fs.promises.rmdir(this.folder)).catch(() => undefined);
    return unused.length > 0;
  }

  private isInUse(name: string, kept: ReadonlySet<string>): boolean {
    if (kept.has(name)) return true;
    if (!kept.has(name.slice(0, NAME_LENGTH))) return false;
    const stats = fs.statSync(path.join(this.folder, name), { throwIfNoEntry: false });
    return !stats || Date.now() - stats.mtimeMs < MAX_WRITE_MS;
  }
}

function nameEntry(documentPath: string): string {
  // UTF-16 keeps the lone surrogates that stand for a name's invalid bytes.
  return createHash("sha256")
    .update(`${FORMAT_VERSION} ${documentPath}`, "utf16le")
    .digest("hex")
    .slice(0, NAME_LENGTH);
}
