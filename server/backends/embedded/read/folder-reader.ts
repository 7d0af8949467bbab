import { errorMessage } from "../../../platform/errors";
import { SegmentBuilder } from "../build/segment-builder";
import { DamagedIndexError } from "../format/container";
import type { FileRecord } from "../format/file-table";
import type { PublishedSegment } from "../format/segment";
import { SegmentReader } from "./segment-reader";
import type { Folder, Overlay, SegmentView } from "./snapshot";

export function indexOverlay(folder: Folder, overlay: Overlay): SegmentView {
  const { document, modified } = overlay;
  const builder = new SegmentBuilder();
  const entry = { path: document.path, size: Buffer.byteLength(document.text), modified, stamp: 0 };
  builder.addDocument(entry, document);
  return { segment: new SegmentReader("unsaved", builder.finish()), folder, deleted: [], overlay };
}

export function isSameOverlay(old: Overlay | undefined, { document, untitledUri }: Overlay): boolean {
  return (
    old?.document.text === document.text &&
    old.document.language === document.language &&
    old.untitledUri === untitledUri
  );
}

export interface OpenSegment {
  reader: SegmentReader;
  deleted: number[];
}

type Borrower = (segmentsById: ReadonlyMap<string, OpenSegment>) => void;

/** The main thread's view of one folder's index: its published segments, and a one-document segment per overlay. */
export class FolderReader {
  protected published = new Map<string, OpenSegment>();
  private readonly borrowers = new Set<Borrower>();
  private readonly overlays = new Map<string, SegmentView>();

  constructor(
    readonly folder: Folder,
    private readonly events: { onChange(): void; onDamage(error: DamagedIndexError): void },
  ) {}

  /**
   * Switches to a new list of segments. They are opened immediately, because the writing process may delete their
   * files later. If one is already missing or damaged, the current list stays in use: reporting the damage always
   * leads to a newer publication.
   */
  publish(segments: PublishedSegment[]): void {
    const next: typeof this.published = new Map();
    for (const { id, location, deleted } of segments) {
      const current = this.published.get(id)?.reader;
      // Reopen an in-memory segment once it is on disk, so that its memory can be freed.
      const isKept = current && (current.source.kind === "file" || typeof location !== "string");
      try {
        next.set(id, { reader: isKept ? current : new SegmentReader(id, location), deleted });
      } catch (error) {
        this.events.onDamage(new DamagedIndexError(id, errorMessage(error)));
      }
    }
    const [used, unused] = next.size === segments.length ? [next, this.published] : [this.published, next];
    for (const [id, { reader }] of unused) if (used.get(id)?.reader !== reader) reader.close();
    this.published = used;
    this.notePublished();
  }

  /** Tells the borrower of the published segments, now and whenever they change, until the result is called. */
  lend(borrower: Borrower): () => void {
    this.borrowers.add(borrower);
    borrower(this.published);
    return () => this.borrowers.delete(borrower);
  }

  /** Indexes an editor's text, which then hides the file's entry in the published segments. */
  setOverlay(path: string, overlay: Overlay): void {
    if (isSameOverlay(this.overlays.get(path)?.overlay, overlay)) return;
    this.overlays.set(path, indexOverlay(this.folder, overlay));
    this.events.onChange();
  }

  hasOverlay(path: string): boolean {
    return this.overlays.has(path);
  }

  removeOverlaysExcept(paths: ReadonlySet<string>): void {
    for (const path of this.overlays.keys()) {
      if (paths.has(path)) continue;
      this.overlays.delete(path);
      this.events.onChange();
    }
  }

  /** The indexed record of a file on disk, ignoring overlays. Undefined if the file is not indexed. */
  findRecord(path: string): FileRecord | undefined {
    for (const { reader, deleted } of this.published.values()) {
      const docId = reader.findDocId(path);
      if (docId >= 0 && !deleted.includes(docId)) return reader.files.record(docId);
    }
    return undefined;
  }

  views(): SegmentView[] {
    const views = Array.from(this.published.values(), ({ reader, deleted }): SegmentView => {
      const overlaid = Array.from(this.overlays.keys(), (path) => reader.findDocId(path)).filter(
        (docId) => docId >= 0,
      );
      return {
        segment: reader,
        folder: this.folder,
        deleted: deleted.concat(overlaid),
      };
    });
    return [...views, ...this.overlays.values()];
  }

  /** Closes a damaged segment and reports it. Returns false if the segment is not one of this folder's. */
  dropDamaged(error: DamagedIndexError): boolean {
    this.published.get(error.segmentId)?.reader.close();
    if (!this.published.delete(error.segmentId)) return false;
    this.events.onDamage(error);
    this.notePublished();
    return true;
  }

  close(): void {
    this.publish([]);
  }

  private notePublished(): void {
    for (const borrower of this.borrowers) borrower(this.published);
    this.events.onChange();
  }
}
