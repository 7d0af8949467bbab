import type { Document } from "../../../documents/document";
import { errorMessage } from "../../../platform/errors";
import { SegmentBuilder } from "../build/segment-builder";
import type { FileRecord } from "../format/file-table";
import type { PageCache } from "../format/page-cache";
import { DamagedIndexError } from "../format/version";
import type { PublishedSegment } from "../published";
import { OpenSegment } from "./open-segment";
import type { Folder, SegmentView } from "./snapshot";

/** An editor's text of a file. */
export interface Overlay {
  document: Document;
  modified: number;
}

/** One folder's segments as the searching thread holds them, with editors' texts laid over them. */
export class FolderReader {
  private open = new Map<string, { open: OpenSegment; deleted: number[] }>();
  private readonly unsaved = new Map<string, SegmentView>();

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
    for (const { id, location: place, deleted } of segments) {
      const held = this.open.get(id)?.open;
      // Once a segment is on disk its bytes need not stay in memory.
      const isKept = held && (held.source.kind === "file" || typeof place !== "string");
      try {
        next.set(id, { open: isKept ? held : new OpenSegment(id, place, this.cache), deleted });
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
  overlay(path: string, { document, modified }: Overlay): void {
    const { text } = document;
    if (text === this.unsaved.get(path)?.documents?.[0].text) return;
    const builder = new SegmentBuilder();
    const entry = { path, size: Buffer.byteLength(text), modified, stamp: 0 };
    builder.addDocument(entry, document);
    const { segment, names } = new OpenSegment("unsaved", builder.finish(), this.cache);
    this.unsaved.set(path, { segment, names, folder: this.folder, deleted: [], documents: [document] });
    this.events.onChange();
  }

  removeOverlaysExcept(paths: ReadonlySet<string>): void {
    for (const path of this.unsaved.keys()) {
      if (paths.has(path)) continue;
      this.unsaved.delete(path);
      this.events.onChange();
    }
  }

  /** What the index holds of a file on disk; undefined if it does not have it. */
  findRecord(path: string): FileRecord | undefined {
    for (const { open, deleted } of this.open.values()) {
      const place = open.placeOf(path);
      if (place >= 0 && !deleted.includes(place)) return open.segment.files.recordOf(place);
    }
    return undefined;
  }

  segments(): OpenSegment[] {
    return Array.from(this.open.values(), ({ open }) => open);
  }

  views(): SegmentView[] {
    const views = Array.from(this.open.values(), ({ open, deleted }): SegmentView => {
      const covered = Array.from(this.unsaved.keys(), (path) => open.placeOf(path)).filter(
        (place) => place >= 0,
      );
      return {
        segment: open.segment,
        names: open.names,
        folder: this.folder,
        deleted: deleted.concat(covered),
      };
    });
    return [...views, ...this.unsaved.values()];
  }

  /** Stops using a segment of this folder that failed a check. Returns false if it is not one. */
  condemn(error: DamagedIndexError): boolean {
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
