import { errorMessage } from "../platform/errors";
import { uriKey } from "../platform/paths";
import type { LocalIndex, FileLocation } from "./local-index";
import { OpenDocument } from "./open-document";

/** The texts that editors hold. Typing costs nothing here: a text is indexed when a search needs it. */
export class OpenDocuments {
  private readonly documents = new Map<string, { uri: string; document: OpenDocument }>();
  private needsSync = false;
  private syncing: Promise<void> = Promise.resolve();

  constructor(private readonly index: LocalIndex) {}

  set(uri: string, text: () => string): void {
    this.documents.set(uriKey(uri), { uri, document: new OpenDocument(text) });
    this.needsSync = true;
  }

  /** Undefined if the file on disk is what counts. */
  async getOverlayText(location: FileLocation): Promise<string | undefined> {
    const open = [...this.documents.values()].findLast(({ uri }) => {
      const other = this.index.locate(uri);
      return other?.folder === location.folder && other.path === location.path;
    });
    return (await open?.document.getOverlay(location))?.document.text;
  }

  close(uri: string): void {
    this.documents.delete(uriKey(uri));
    this.needsSync = true;
    this.refreshFile(uri);
  }

  refreshFile(uri: string): void {
    const location = this.index.locate(uri);
    // Should the indexer be down, its restart rescans everything.
    if (location)
      this.index.indexer.call("refresh", location.folder.root, location.path).catch(() => undefined);
  }

  /** The files, the folders or their rules may have changed, and with them which texts count. */
  invalidate(): void {
    this.needsSync = true;
  }

  /** Lays the texts that count over the index, and takes all others off. */
  sync(): Promise<void> {
    if (this.needsSync) this.syncing = this.syncing.then(() => this.applyOverlays());
    this.needsSync = false;
    return this.syncing;
  }

  private async applyOverlays(): Promise<void> {
    const overlaid = await Promise.all(
      Array.from(this.documents.values(), ({ uri, document }) => this.applyOverlay(uri, document)),
    );
    for (const folder of this.index.folders) {
      const paths = overlaid.flatMap((location) => (location?.folder === folder ? location.path : []));
      folder.reader.removeOverlaysExcept(new Set(paths));
    }
  }

  private async applyOverlay(uri: string, document: OpenDocument): Promise<FileLocation | undefined> {
    try {
      const location = this.index.locate(uri);
      const overlay = location && (await document.getOverlay(location));
      if (!location || !overlay || (await this.isRuledOut(location))) return undefined;
      location.folder.reader.setOverlay(location.path, overlay);
      return location;
    } catch (error) {
      this.index.events.log("info", `The editor's text of ${uri} is not searched: ${errorMessage(error)}`);
      return undefined;
    }
  }

  private async isRuledOut({ folder, path }: FileLocation): Promise<boolean> {
    if (folder.reader.findRecord(path)) return false;
    return this.index.indexer.call("isRuledOut", folder.root, path).catch(() => false);
  }
}
