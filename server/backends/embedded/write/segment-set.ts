import type { FileEntry } from "../../../platform/file-entry";
import type { Decoding } from "../format/file-table";
import type { WriterSegment } from "./writer-segment";

/** A stamp that matches no file, so that the next scan indexes the file again. */
const STALE = -1;

/** A folder's segments. Each path is live in at most one of them. */
export class SegmentSet {
  readonly segments = new Set<WriterSegment>();
  readonly stamps = new Map<string, number>();
  private readonly addresses = new Map<string, { segment: WriterSegment; docId: number }>();

  /** Adds a segment, and deletes any older documents with the same paths. */
  add(segment: WriterSegment): void {
    for (const docId of segment.liveDocs()) {
      const path = segment.files.paths[docId];
      this.remove(path);
      this.addresses.set(path, { segment, docId });
      this.stamps.set(path, segment.files.stamp(docId));
    }
    this.segments.add(segment);
  }

  remove(path: string): void {
    const address = this.addresses.get(path);
    address?.segment.delete(address.docId);
    this.addresses.delete(path);
    this.stamps.delete(path);
  }

  /**
   * Replaces `old` with the outputs of their merge or rebuild. Updates and deletes made in the meantime are
   * preserved.
   */
  replace(old: WriterSegment[], outputs: WriterSegment[]): void {
    const stale: string[] = [];
    for (const output of outputs) {
      output.files.paths.forEach((path, docId) => {
        const address = this.addresses.get(path);
        if (!address || !old.includes(address.segment)) output.delete(docId);
        else if (this.stamps.get(path) === STALE) stale.push(path);
      });
    }
    for (const segment of old) this.drop(segment);
    for (const output of outputs) this.add(output);
    for (const path of stale) this.stamps.set(path, STALE);
  }

  drop(segment: WriterSegment): void {
    if (!this.segments.delete(segment)) return;
    for (const docId of segment.liveDocs()) this.remove(segment.files.paths[docId]);
    segment.close();
  }

  markStale(isStale: (path: string, decoding: Decoding) => boolean): void {
    for (const [path, decoding] of this.decodings())
      if (isStale(path, decoding)) this.stamps.set(path, STALE);
  }

  findDecoding(path: string): Decoding | undefined {
    const address = this.addresses.get(path);
    return address?.segment.files.decoding(address.docId);
  }

  *decodings(): Generator<[path: string, decoding: Decoding]> {
    for (const [path, { segment, docId }] of this.addresses) yield [path, segment.files.decoding(docId)];
  }

  entries(): FileEntry[] {
    return Array.from(this.addresses.values(), ({ segment, docId }) => segment.files.entry(docId));
  }
}
