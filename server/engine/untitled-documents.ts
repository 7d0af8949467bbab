import type { Settings } from "../../shared/settings";
import type { EmbeddedBackend } from "../backends/embedded/embedded-backend";
import type { FolderReader } from "../backends/embedded/read/folder-reader";
import { loadDocument } from "../documents/loader";
import { errorMessage, InputError, type Log } from "../platform/errors";
import { parseUntitledName, uriKey } from "../platform/paths";
import { TaskQueue } from "../platform/task-queue";

interface UntitledDocument {
  /** As the client spells it. */
  uri: string;
  text: () => string;
  received: number;
  /** The size limit under which this version was last indexed, or left out. */
  appliedLimit?: number;
  isSearched?: boolean;
}

/** The editors' documents that have no file. They are overlays in a folder with no name, and so are never stored. */
export class UntitledDocuments {
  /** By `uriKey`, which also keys the overlays: two documents may have one name. */
  private readonly documents = new Map<string, UntitledDocument>();
  private readonly reader: FolderReader;
  private readonly syncs = new TaskQueue();

  constructor(
    backend: EmbeddedBackend,
    private readonly log: Log,
  ) {
    this.reader = backend.addFolder({ root: "", name: "" }, () => undefined);
  }

  set(uri: string, text: () => string): void {
    this.documents.set(uriKey(uri), { uri, text, received: Date.now() });
  }

  close(uri: string): void {
    this.documents.delete(uriKey(uri));
  }

  getText(uri: string): string {
    const document = this.documents.get(uriKey(uri));
    if (!document) throw new InputError(`${uri} is not open in an editor.`);
    return document.text();
  }

  toHitUri(uri: string): string {
    return this.documents.get(uriKey(uri))?.uri ?? uri;
  }

  /** Indexes the texts that have changed since the last search. */
  sync({ maxFileSizeMB }: Settings): Promise<void> {
    return this.syncs.run(async () => {
      const searched = new Set<string>();
      for (const [key, document] of [...this.documents]) {
        if (document.appliedLimit !== maxFileSizeMB)
          document.isSearched = await this.applyOverlay(key, document, maxFileSizeMB);
        document.appliedLimit = maxFileSizeMB;
        if (document.isSearched) searched.add(key);
      }
      this.reader.removeOverlaysExcept(searched);
    });
  }

  private async applyOverlay(key: string, untitled: UntitledDocument, maxSizeMB: number): Promise<boolean> {
    const { uri, received } = untitled;
    try {
      const text = untitled.text();
      if (text.length > maxSizeMB * 2 ** 20) throw new Error("it is larger than xun.maxFileSizeMB");
      const path = parseUntitledName(uri);
      const document = await loadDocument({ kind: "editor", path, text, encoding: "utf8" });
      this.reader.setOverlay(key, { document, modified: received, untitledUri: uri });
      return true;
    } catch (error) {
      this.log("info", `The editor's text of ${uri} is not searched: ${errorMessage(error)}`);
      return false;
    }
  }
}
