import type { FileEntry, FileStamps } from "../../../platform/file-entry";
import type { Decoding } from "../format/file-table";
import type { WriterSegment } from "./writer-segment";

/** A stamp that matches no file, so that the next scan indexes the file again. */
const STALE = -1;

interface Address {
  segment: WriterSegment;
  docId: number;
}

/** A folder's segments. Each path is live in at most one of them. */
export class SegmentSet implements FileStamps {
  readonly segments = new Set<WriterSegment>();
  /** Each live path's docBase + docId. A small integer lies in the map itself, where an address would be an object. */
  private readonly docNumbers = new Map<string, number>();
  /** In the order of docBase. Numbers are never reused. */
  private leaves: { segment: WriterSegment; docBase: number }[] = [];
  private nextDocBase = 0;
  private lastFound?: Address;
  private readonly stale = new Set<string>();

  get size(): number {
    return this.docNumbers.size;
  }

  has(path: string): boolean {
    return this.docNumbers.has(path);
  }

  keys(): Iterable<string> {
    return this.docNumbers.keys();
  }

  get(path: string): number | undefined {
    const address = this.findNextAddress(path);
    return this.isStale(path) ? STALE : address?.segment.files.stamp(address.docId);
  }

  findUnchangedSize(path: string): number | undefined {
    const address = this.findNextAddress(path);
    if (!address?.segment.takeReadAhead(address.docId) || this.isStale(path)) return undefined;
    return address.segment.files.size(address.docId);
  }

  /** Adds a segment, and deletes any older documents with the same paths. */
  add(segment: WriterSegment): void {
    const docBase = this.nextDocBase;
    this.nextDocBase += segment.files.count;
    this.leaves.push({ segment, docBase });
    this.segments.add(segment);
    segment.forEachLive((path, docId) => {
      this.remove(path);
      this.docNumbers.set(path, docBase + docId);
    });
  }

  remove(path: string): void {
    const address = this.findAddress(path);
    if (!address) return;
    address.segment.delete(address.docId);
    this.docNumbers.delete(path);
    this.stale.delete(path);
  }

  /**
   * Replaces `old` with the outputs of their merge or rebuild. Updates and deletes made in the meantime are
   * preserved.
   */
  replace(old: WriterSegment[], outputs: WriterSegment[]): void {
    const stale: string[] = [];
    for (const output of outputs) {
      output.forEachLive((path, docId) => {
        const address = this.findAddress(path);
        if (!address || !old.includes(address.segment)) output.delete(docId);
        else if (this.stale.has(path)) stale.push(path);
      });
    }
    for (const segment of old) this.drop(segment);
    for (const output of outputs) this.add(output);
    for (const path of stale) this.stale.add(path);
  }

  drop(segment: WriterSegment): void {
    if (!this.segments.delete(segment)) return;
    segment.forEachLive((path) => this.remove(path));
    this.leaves = this.leaves.filter((leaf) => leaf.segment !== segment);
    this.lastFound = undefined;
    segment.close();
  }

  markStale(isStale: (path: string, decoding: Decoding) => boolean): void {
    this.forEachDecoding((path, decoding) => {
      if (isStale(path, decoding)) this.stale.add(path);
    });
  }

  findDecoding(path: string): Decoding | undefined {
    const address = this.findAddress(path);
    return address?.segment.files.decoding(address.docId);
  }

  forEachDecoding(visit: (path: string, decoding: Decoding) => void): void {
    for (const segment of this.segments)
      segment.forEachLive((path, docId) => visit(path, segment.files.decoding(docId)));
  }

  entries(): FileEntry[] {
    const entries: FileEntry[] = [];
    for (const segment of this.segments)
      segment.forEachLive((_, docId) => entries.push(segment.files.entry(docId)));
    return entries;
  }

  /** An empty set would still hash the path. */
  private isStale(path: string): boolean {
    return this.stale.size > 0 && this.stale.has(path);
  }

  /** A crawl mostly asks for paths in the order of their doc ids, and one comparison costs far less than a lookup. */
  private findNextAddress(path: string): Address | undefined {
    if (this.lastFound) {
      const { segment, docId: last } = this.lastFound;
      for (let docId = last; docId <= last + 1; docId++) {
        if (segment.isLive(docId) && segment.files.paths[docId] === path)
          return (this.lastFound = { segment, docId });
      }
    }
    return (this.lastFound = this.findAddress(path));
  }

  private findAddress(path: string): Address | undefined {
    const docNumber = this.docNumbers.get(path);
    if (docNumber === undefined) return undefined;
    const { leaves } = this;
    let low = 0;
    for (let high = leaves.length - 1; low < high;) {
      const middle = (low + high + 1) >>> 1;
      if (leaves[middle].docBase <= docNumber) low = middle;
      else high = middle - 1;
    }
    return { segment: leaves[low].segment, docId: docNumber - leaves[low].docBase };
  }
}
