import { SegmentBuilder } from "../build/segment-builder";
import type { Reading } from "../format/file-table";
import type { PageCache } from "../format/page-cache";
import { DamagedIndexError } from "../format/version";
import type { PublishedSegment } from "../published";
import { OpenSegment } from "./open-segment";
import type { Folder, SegmentView } from "./snapshot";

/** One folder's segments as the searching thread holds them, with unsaved texts laid over them. */
export class FolderReader {
  private readonly open = new Map<string, { open: OpenSegment; deleted: number[] }>();
  private readonly unsaved = new Map<string, SegmentView>();

  constructor(
    private readonly folder: Folder,
    private readonly cache: PageCache,
    private readonly events: { onChange(): void; onDamage(error: DamagedIndexError): void },
  ) {}

  /** Opens the segments at once: the process that writes the index may remove their files later. */
  publish(segments: PublishedSegment[]): void {
    const ids = new Set(segments.map(({ id }) => id));
    for (const id of this.open.keys()) if (!ids.has(id)) this.drop(id);
    for (const { id, place, deleted } of segments) {
      // Once a segment is on disk its bytes need not stay in memory.
      if (typeof place === "string" && this.open.get(id)?.open.source.kind === "memory") this.drop(id);
      try {
        this.open.set(id, {
          open: this.open.get(id)?.open ?? new OpenSegment(id, place, this.cache),
          deleted,
        });
      } catch (error) {
        if (!(error instanceof DamagedIndexError)) throw error;
        this.events.onDamage(error);
      }
    }
    this.events.onChange();
  }

  /** Lays an editor's text over a file; undefined takes it away. */
  overlay(path: string, text: string | undefined): void {
    if (text === this.unsaved.get(path)?.texts?.[0]) return;
    if (text === undefined) this.unsaved.delete(path);
    else {
      const builder = new SegmentBuilder();
      const entry = { path, size: Buffer.byteLength(text), modified: Date.now(), stamp: 0 };
      builder.addText(entry, { encoding: this.readingOf(path)?.encoding || "utf8" }, text);
      const { segment, names } = new OpenSegment("unsaved", builder.finish(), this.cache);
      this.unsaved.set(path, { segment, names, folder: this.folder, deleted: [], texts: [text] });
    }
    this.events.onChange();
  }

  /** How the index read a file; undefined if it does not have it. */
  readingOf(path: string): Reading | undefined {
    for (const { open, deleted } of this.open.values()) {
      const place = open.placeOf(path);
      if (place >= 0 && !deleted.includes(place)) return open.segment.files.readingOf(place);
    }
    return undefined;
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
    if (!this.drop(error.segmentId)) return false;
    this.events.onDamage(error);
    this.events.onChange();
    return true;
  }

  close(): void {
    this.publish([]);
  }

  private drop(id: string): boolean {
    this.open.get(id)?.open.close();
    return this.open.delete(id);
  }
}
