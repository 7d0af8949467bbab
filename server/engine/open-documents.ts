// Decides which editor texts become overlays: those that differ from the file on disk, and those that were just saved
// and are not indexed yet.
import type { FileRecord } from "../backends/embedded/format/file-table";
import type { Overlay } from "../backends/embedded/read/snapshot";
import { Document } from "../documents/document";
import { toEncodingId } from "../documents/encoding/names";
import { FolderLoader, type LoadFailure, loadDocument } from "../documents/loader";
import { errorMessage, InputError } from "../platform/errors";
import { joinPath, pathToUri, uriKey } from "../platform/paths";
import { computeStamp } from "../workspace/crawl/stamp";
import { ESCAPES_FOLDER, tryLstat } from "../workspace/disk";
import { isOffLimits } from "./confined-backend";
import type { IgnoredIndex } from "./ignored-index";
import type { LocalIndex } from "./local-index";
import type { FileLocation, WorkspaceIndex } from "./workspace-index";

/** For a longer saved text, indexing it on the main thread would take longer than waiting for the indexer. */
const MAX_SAVED_OVERLAY_LENGTH = 2 ** 20;

interface PlacedOverlay extends FileLocation {
  overlay: Overlay;
  /** Left out if no running index takes the file. */
  indexedAt?: FileLocation;
}

/** The documents open in editors. Typing costs nothing here: a text is indexed only when a search needs it. */
export class OpenDocuments {
  private readonly documents = new Map<string, { uri: string; document: OpenDocument }>();
  /** The overlays that a rule keeps out of the workspace's index, by absolute path. */
  private ruledOut = new Map<string, Overlay>();
  private needsSync = false;
  private syncing: Promise<void> = Promise.resolve();

  constructor(
    private readonly index: LocalIndex,
    private readonly ignored: IgnoredIndex,
  ) {}

  set(uri: string, text: () => string): void {
    this.documents.set(uriKey(uri), { uri, document: new OpenDocument(text) });
    this.needsSync = true;
  }

  /** Returns undefined if the file has no overlay. */
  async getOverlayText(location: FileLocation): Promise<string | undefined> {
    return (await this.findOpen(location).at(-1)?.getOverlay(location))?.document.text;
  }

  async hasUnsavedText(location: FileLocation): Promise<boolean> {
    for (const document of this.findOpen(location)) if (await document.isUnsaved(location)) return true;
    return false;
  }

  /** Call when Xun has written a file. Until its editor reloads it, the old text would pass for unsaved changes. */
  noteEdit(location: FileLocation): void {
    for (const document of this.findOpen(location)) document.supersede();
    this.needsSync = true;
  }

  /** As of the last sync. */
  findRuledOutOverlay({ folder, path }: FileLocation): Overlay | undefined {
    return this.ruledOut.get(joinPath(folder.root, path));
  }

  close(uri: string): void {
    this.documents.delete(uriKey(uri));
    this.needsSync = true;
    this.refreshFile(uri);
  }

  refreshFile(uri: string): void {
    for (const index of this.indexes) {
      const location = index.locate(uri);
      // A failure is safe to ignore: if the indexer is down, its restart rescans everything.
      if (location) index.indexer.call("refresh", location.folder.root, location.path).catch(() => undefined);
    }
  }

  /** Call when files, folders or ignore rules may have changed, since they decide which texts are overlays. */
  invalidate(): void {
    this.needsSync = true;
  }

  /** Brings the index's overlays up to date with the open documents. */
  sync(): Promise<void> {
    if (this.needsSync) this.syncing = this.syncing.then(() => this.applyOverlays());
    this.needsSync = false;
    return this.syncing;
  }

  /** An overlay goes to the first of these that does not rule its file out. */
  private get indexes(): LocalIndex[] {
    return this.ignored.index ? [this.index, this.ignored.index] : [this.index];
  }

  /** Only the index that has a file knows the links that lead to it, so each is asked. */
  private findOpen({ folder, path }: FileLocation): OpenDocument[] {
    const found = new Set<OpenDocument>();
    for (const index of this.documents.size > 0 ? this.indexes : []) {
      const wanted = index === this.index ? { folder, path } : index.locate(pathToUri(folder.root, path));
      for (const { uri, document } of this.documents.values()) {
        const other = index.locate(uri);
        if (other && other.folder === wanted?.folder && other.path === wanted.path) found.add(document);
      }
    }
    return [...found];
  }

  private async applyOverlays(): Promise<void> {
    const applied = await Promise.all(
      Array.from(this.documents.values(), ({ uri, document }) => this.applyOverlay(uri, document)),
    );
    const overlaid = applied.filter((placed) => placed !== undefined);
    for (const folder of this.indexes.flatMap(({ folders }) => folders)) {
      const paths = overlaid.flatMap(({ indexedAt }) => (indexedAt?.folder === folder ? indexedAt.path : []));
      folder.reader.removeOverlaysExcept(new Set(paths));
    }
    this.ruledOut = new Map(
      overlaid
        .filter(({ folder, indexedAt }) => indexedAt?.folder !== folder)
        .map(({ folder, path, overlay }) => [joinPath(folder.root, path), overlay]),
    );
  }

  private async applyOverlay(uri: string, document: OpenDocument): Promise<PlacedOverlay | undefined> {
    try {
      const location = this.index.locate(uri);
      const overlay = location && (await document.getOverlay(location));
      if (!location || !overlay) return undefined;
      for (const index of this.indexes) {
        const indexedAt = index === this.index ? location : index.locate(uri);
        if (!indexedAt || (await isRuledOut(index, indexedAt))) continue;
        const own =
          indexedAt.path === location.path
            ? overlay
            : await loadOverlay(indexedAt, overlay.document.text, overlay.modified);
        indexedAt.folder.reader.setOverlay(indexedAt.path, own);
        return { ...location, overlay, indexedAt };
      }
      return { ...location, overlay };
    } catch (error) {
      this.index.events.log("info", `The editor's text of ${uri} is not searched: ${errorMessage(error)}`);
      return undefined;
    }
  }
}

async function isRuledOut(index: LocalIndex, { folder, path }: FileLocation): Promise<boolean> {
  if (folder.reader.findRecord(path)) return false;
  return index.indexer.call("isRuledOut", folder.root, path).catch(() => false);
}

/** From whichever index has the file. */
export function findRecord({ folder, path }: FileLocation): FileRecord | undefined {
  return folder.reader.findRecord(path) ?? folder.ignoredReader?.findRecord(path);
}

/**
 * "misread": the editor decoded the file in the wrong encoding. That is not an edit, and must not hide the real text.
 */
type DiskComparison = "same" | "misread" | "different";

/** One version of the text that an editor holds. */
class OpenDocument {
  private readonly received = Date.now();
  private compared?: { stamp: number | undefined; result: DiskComparison };
  private isSuperseded = false;

  constructor(private readonly text: () => string) {}

  async isUnsaved(location: FileLocation): Promise<boolean> {
    return (await this.getOverlay(location)) !== undefined && this.compared?.result === "different";
  }

  /** Gives way to the file for good, unless this text has changes of its own. */
  supersede(): void {
    this.isSuperseded ||= this.compared?.result === "same";
  }

  /** Returns the overlay, if this text should be searched instead of the indexed content. */
  async getOverlay(location: FileLocation): Promise<Overlay | undefined> {
    if (this.isSuperseded) return undefined;
    const { folder, path } = location;
    const text = this.text();
    if (text.length > folder.settings.maxFileSizeMB * 2 ** 20) return undefined;
    const stats = tryLstat(joinPath(folder.root, path));
    const stamp = stats && computeStamp(stats);
    // Keep the last result if the file was deleted (an unedited text then disappears with it) or was misread.
    const mayDiffer = stats && this.compared?.stamp !== stamp && this.compared?.result !== "misread";
    if (!this.compared || mayDiffer) this.compared = { stamp, result: await compareWithDisk(text, location) };
    if (this.compared.result === "different") return loadOverlay(location, text, this.received);
    // A text that was just saved stays an overlay until the index has caught up.
    const indexed = findRecord(location);
    const isAheadOfIndex =
      this.compared.result === "same" && indexed?.stamp !== stamp && text.length <= MAX_SAVED_OVERLAY_LENGTH;
    return stats && indexed && isAheadOfIndex ? loadOverlay(location, text, stats.mtimeMs) : undefined;
  }
}

async function loadOverlay({ folder, path }: FileLocation, text: string, modified: number): Promise<Overlay> {
  const encoding = findRecord({ folder, path })?.decoding.encoding || "utf8";
  return { document: await loadDocument({ kind: "editor", path, text, encoding }), modified };
}

async function compareWithDisk(text: string, location: FileLocation): Promise<DiskComparison> {
  // An editor that opens a PDF as text shows its bytes.
  if (!isOffLimits(location.folder, location.path) && createLoader(location).needsExtraction(location.path))
    return "misread";
  const saved = await loadSavedDocument(location);
  if (!(saved instanceof Document)) return "different";
  const shown = normalizeForComparison(text);
  if (shown === normalizeForComparison(saved.text)) return "same";
  const preferred = toEncodingId(location.folder.settings.preferredEncoding);
  for (const encoding of new Set([saved.encoding, "utf8", preferred ?? [], "iso88591"].flat())) {
    const hints = { forced: encoding, uniform: true };
    const misread = await createLoader(location).load(location.path, { hints });
    if (misread instanceof Document && shown === normalizeForComparison(misread.text)) return "misread";
  }
  return "different";
}

/** Editors normalize line endings, and decoders differ in how many U+FFFD they emit for invalid bytes. */
function normalizeForComparison(text: string): string {
  return text
    .replace(/^\ufeff/, "")
    .replace(/\r\n?/g, "\n")
    .replace(/\ufffd+/g, "\ufffd");
}

/** Loads a workspace file from disk, in the encoding that it was indexed in. */
export async function loadSavedDocument({ folder, path }: FileLocation): Promise<Document | LoadFailure> {
  if (isOffLimits(folder, path)) return { reason: ESCAPES_FOLDER };
  const { encoding, mixed } = findRecord({ folder, path })?.decoding ?? {};
  const forced = encoding === "utf8" && !mixed ? undefined : encoding;
  return createLoader({ folder, path }).load(path, forced ? { hints: { forced } } : {});
}

export function locateReadable(index: WorkspaceIndex, uri: string): FileLocation {
  const location = index.locate(uri);
  if (!location) throw new InputError(`${uri} is not in a workspace folder.`);
  return location;
}

export async function requireSavedDocument(location: FileLocation): Promise<Document> {
  const saved = await loadSavedDocument(location);
  if ("reason" in saved) throw new InputError(`${location.path} cannot be read as text: ${saved.reason}.`);
  return saved;
}

/** It keeps an extracted text with whichever index has the file. */
export function createLoader({ folder, path }: FileLocation): FolderLoader {
  const reader = folder.ignoredReader?.findRecord(path) ? folder.ignoredReader : folder.reader;
  return new FolderLoader(folder.root, folder.settings, reader.folder.locateCache);
}
