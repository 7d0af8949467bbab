import type { Document } from "../../../documents/document";
import { errorMessage } from "../../../platform/errors";
import { SegmentBuilder } from "../build/segment-builder";
import type { FileRecord } from "../format/file-table";
import type { PageCache } from "../format/page-cache";
import { DamagedIndexError } from "../format/version";
import type { PublishedSegment } from "../published";
import { SegmentReader } from "./open-segment";
import type { Folder, SegmentView } from "./snapshot";

/** An editor's text of a file. */
export interface Overlay {
  document: Document;
  modified: number;
}

/** One folder's segments as the searching thread holds them, with editors' texts laid over them. */
export class FolderReader {
  private open = new Map<string, { open: SegmentReader; deleted: number[] }>();
  private readonly overlays = new Map<string, SegmentView>();

  constructor(
    private readonly folder: Folder,
    private readonly cache: PageCache,
    private readonly events: { onChange(): void; onDamage(error: DamagedIndexError): void },
  ) {}

  /**
   * Opens the segments at once: the process that writes the index may remove their files later. If one is gone
   * already, or damaged, the present segments go on answering, for its report always leads to a newer publication.
   */
  publish(segments: PublishedSegment[]): void {
    const next: typeof this.open = new Map();
    for (const { id, location, deleted } of segments) {
      const current = this.open.get(id)?.open;
      // Once a segment is on disk its bytes need not stay in memory.
      const isKept = current && (current.source.kind === "file" || typeof location !== "string");
      try {
        next.set(id, { open: isKept ? current : new SegmentReader(id, location, this.cache), deleted });
      } catch (error) {
        this.events.onDamage(new DamagedIndexError(id, errorMessage(error)));
      }
    }
    const [used, unused] = next.size === segments.length ? [next, this.open] : [this.open, next];
    for (const [id, { open }] of unused) if (used.get(id)?.open !== open) open.close();
    this.open = used;
    this.events.onChange();
  }

  /** Lays an editor's text over a file. */
  setOverlay(path: string, { document, modified }: Overlay): void {
    const { text } = document;
    if (text === this.overlays.get(path)?.documents?.[0].text) return;
    const builder = new SegmentBuilder();
    const entry = { path, size: Buffer.byteLength(text), modified, stamp: 0 };
    builder.addDocument(entry, document);
    const { segment, names } = new SegmentReader("unsaved", builder.finish(), this.cache);
    this.overlays.set(path, { segment, names, folder: this.folder, deleted: [], documents: [document] });
    this.events.onChange();
  }

  removeOverlaysExcept(paths: ReadonlySet<string>): void {
    for (const path of this.overlays.keys()) {
      if (paths.has(path)) continue;
      this.overlays.delete(path);
      this.events.onChange();
    }
  }

  /** What the index holds of a file on disk; undefined if it does not have it. */
  findRecord(path: string): FileRecord | undefined {
    for (const { open, deleted } of this.open.values()) {
      const docId = open.findDocId(path);
      if (docId >= 0 && !deleted.includes(docId)) return open.segment.files.record(docId);
    }
    return undefined;
  }

  segments(): SegmentReader[] {
    return Array.from(this.open.values(), ({ open }) => open);
  }

  views(): SegmentView[] {
    const views = Array.from(this.open.values(), ({ open, deleted }): SegmentView => {
      const overlaid = Array.from(this.overlays.keys(), (path) => open.findDocId(path)).filter(
        (docId) => docId >= 0,
      );
      return {
        segment: open.segment,
        names: open.names,
        folder: this.folder,
        deleted: deleted.concat(overlaid),
      };
    });
    return [...views, ...this.overlays.values()];
  }

  /** Stops using a segment of this folder that failed a check. Returns false if it is not one. */
  dropDamaged(error: DamagedIndexError): boolean {
    this.open.get(error.segmentId)?.open.close();
    if (!this.open.delete(error.segmentId)) return false;
    this.events.onDamage(error);
    this.events.onChange();
    return true;
  }

  close(): void {
    this.publish([]);
  }
}
