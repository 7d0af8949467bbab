import { readFromDisk } from "./disk-text";
import type { LocalFolder, LocalIndex } from "./local-index";

interface OpenDocument {
  text: () => string;
  /** Its text has changed since it was last held against the file. */
  isStale: boolean;
  /** Its text, if that is not what the file has. */
  unsaved?: string;
}

const withoutReturns = (text: string): string => text.replace(/^\ufeff/, "").replace(/\r\n?/g, "\n");

/** The texts that editors hold. Typing costs nothing here: a text is indexed when a search needs it. */
export class OpenDocuments {
  private readonly documents = new Map<string, OpenDocument>();
  private needsSync = false;
  private syncing: Promise<void> = Promise.resolve();

  constructor(private readonly index: LocalIndex) {}

  set(uri: string, text: () => string): void {
    this.documents.set(uri, { text, isStale: true });
    this.needsSync = true;
  }

  textOf(uri: string): string | undefined {
    return this.documents.get(uri)?.unsaved;
  }

  close(uri: string): void {
    this.documents.delete(uri);
    const place = this.index.locate(uri);
    place?.folder.reader.overlay(place.path, undefined);
    this.lookAtFile(uri);
  }

  lookAtFile(uri: string): void {
    const place = this.index.locate(uri);
    // Should the indexer be down, its restart rescans everything.
    if (place) this.index.indexer.call("refresh", place.folder.root, place.path).catch(() => undefined);
  }

  /** The folders or their rules may have changed, and with them which documents count. */
  reconsider(): void {
    this.needsSync = true;
  }

  /** Lays the unsaved texts over the index. */
  sync(): Promise<void> {
    if (this.needsSync)
      this.syncing = Promise.all(Array.from(this.documents, (entry) => this.syncOne(...entry))).then(
        () => undefined,
      );
    this.needsSync = false;
    return this.syncing;
  }

  private async syncOne(uri: string, document: OpenDocument): Promise<void> {
    const place = this.index.locate(uri);
    if (!place) return;
    const { folder, path } = place;
    if (document.isStale) document.unsaved = unsavedText(folder, path, document.text());
    document.isStale = false;
    const isRuledOut =
      document.unsaved !== undefined &&
      !folder.reader.readingOf(path) &&
      (await this.index.indexer.call("isRuledOut", folder.root, path).catch(() => false));
    if (this.documents.get(uri) === document)
      folder.reader.overlay(path, isRuledOut ? undefined : document.unsaved);
  }
}

/** An editor that shows a legacy file as UTF-8 holds garbage but no edit, which must not hide the real text. */
function unsavedText(folder: LocalFolder, path: string, text: string): string | undefined {
  if (text.length > folder.settings.maxFileSizeMB * 2 ** 20) return undefined;
  const saved = readFromDisk(folder, path);
  if ("reason" in saved) return text;
  const shown = withoutReturns(text);
  return shown === withoutReturns(saved.text) || shown === withoutReturns(saved.bytes.toString())
    ? undefined
    : text;
}
