import type { FileEntry } from "../../../platform/file-entry";
import type { Decoding } from "../format/file-table";
import type { HeldSegment } from "./held-segment";

/** A stamp that no file has, which makes the next scan read the file again. */
const STALE = -1;

/** A folder's segments. Each path is live in at most one of them. */
export class SegmentSet {
  readonly segments = new Set<HeldSegment>();
  readonly stamps = new Map<string, number>();
  private readonly homes = new Map<string, { segment: HeldSegment; file: number }>();

  /** Its files take the place of any with the same paths. */
  add(segment: HeldSegment): void {
    for (const file of segment.liveFiles()) {
      const path = segment.files.paths[file];
      this.remove(path);
      this.homes.set(path, { segment, file });
      this.stamps.set(path, segment.files.stampOf(file));
    }
    this.segments.add(segment);
  }

  remove(path: string): void {
    const home = this.homes.get(path);
    home?.segment.delete(home.file);
    this.homes.delete(path);
    this.stamps.delete(path);
  }

  /** Swaps `old` for what was made from their files. A file that was changed or removed meanwhile stays so. */
  replace(old: HeldSegment[], products: HeldSegment[]): void {
    const stale: string[] = [];
    for (const product of products) {
      product.files.paths.forEach((path, file) => {
        const home = this.homes.get(path);
        if (!home || !old.includes(home.segment)) product.delete(file);
        else if (this.stamps.get(path) === STALE) stale.push(path);
      });
    }
    for (const segment of old) this.drop(segment);
    for (const product of products) this.add(product);
    for (const path of stale) this.stamps.set(path, STALE);
  }

  drop(segment: HeldSegment): void {
    if (!this.segments.delete(segment)) return;
    for (const file of segment.liveFiles()) this.remove(segment.files.paths[file]);
    segment.close();
  }

  markStale(isStale: (path: string, reading: Decoding) => boolean): void {
    for (const [path, reading] of this.decodings()) if (isStale(path, reading)) this.stamps.set(path, STALE);
  }

  findDecoding(path: string): Decoding | undefined {
    const home = this.homes.get(path);
    return home?.segment.files.readingOf(home.file);
  }

  *decodings(): Generator<[path: string, reading: Decoding]> {
    for (const [path, { segment, file }] of this.homes) yield [path, segment.files.readingOf(file)];
  }

  entries(): FileEntry[] {
    return Array.from(this.homes.values(), ({ segment, file }) => segment.files.entryOf(file));
  }
}
