import { READ_AHEAD, type StampReadAhead } from "../../../platform/file-entry";
import {
  closeSource,
  Container,
  PageCache,
  readSource,
  type SegmentSource,
  sourceSize,
} from "../format/container";
import { FileTable } from "../format/file-table";
import { newSegmentId } from "../store/directory";

/** The fixed cost of indexing a file, expressed as bytes of text. */
const FILE_OVERHEAD_BYTES = 2048;

export function fileCost(size: number): number {
  return size + FILE_OVERHEAD_BYTES;
}

/** The writer's view of a segment: its file table, its deletes, and totals over its live documents. */
export class WriterSegment {
  readonly files: FileTable;
  readonly deleted = new Set<number>();
  readonly live = { files: 0, skipped: 0, textBytes: 0, cost: 0 };
  readonly totalCost: number;
  isClosed = false;
  private stampsOnDisk?: Float64Array;

  /** Takes ownership of the source. Throws if it is damaged. */
  constructor(
    readonly id: string,
    public source: SegmentSource,
  ) {
    try {
      this.files = new FileTable(this.container());
    } catch (error) {
      this.close();
      throw error;
    }
    for (let docId = 0; docId < this.files.count; docId++) this.updateLive(docId, 1);
    this.totalCost = this.live.cost;
  }

  static fromBytes(bytes: Uint8Array): WriterSegment {
    return new WriterSegment(newSegmentId(), { kind: "memory", bytes });
  }

  get size(): number {
    return sourceSize(this.source);
  }

  delete(docId: number): void {
    this.deleted.add(docId);
    this.updateLive(docId, -1);
  }

  isLive(docId: number): boolean {
    return docId < this.files.count && !this.deleted.has(docId);
  }

  forEachLive(visit: (path: string, docId: number) => void): void {
    const { files } = this;
    for (let docId = 0; docId < files.count; docId++)
      if (this.isLive(docId)) visit(files.paths[docId], docId);
  }

  startReadAhead(): StampReadAhead {
    const stamps = new Float64Array(new SharedArrayBuffer(Float64Array.BYTES_PER_ELEMENT * this.files.count));
    for (const docId of this.deleted) stamps[docId] = READ_AHEAD.taken;
    this.stampsOnDisk = stamps;
    return { paths: this.files.paths.join("\0"), stamps };
  }

  /** Whether the read-ahead has found the file unchanged. It says so once, and otherwise leaves it to the caller. */
  takeReadAhead(docId: number): boolean {
    if (!this.stampsOnDisk) return false;
    const stamp = this.stampsOnDisk[docId];
    this.stampsOnDisk[docId] = READ_AHEAD.taken;
    return stamp !== READ_AHEAD.open && stamp === this.files.stamp(docId);
  }

  verify(): void {
    this.container().verify();
  }

  bytes(): Uint8Array {
    return readSource(this.source, 0, this.size);
  }

  /** Undefined once the segment is on disk. */
  unsavedBytes(): Uint8Array | undefined {
    return this.source.kind === "memory" ? this.source.bytes : undefined;
  }

  close(): void {
    this.isClosed = true;
    closeSource(this.source);
    this.source = { kind: "memory", bytes: new Uint8Array(0) };
  }

  private container(): Container {
    return new Container(this.id, this.source, new PageCache(1));
  }

  private updateLive(docId: number, step: 1 | -1): void {
    const isSkipped = this.files.decoding(docId).skipped !== undefined;
    const size = isSkipped ? 0 : this.files.size(docId);
    this.live[isSkipped ? "skipped" : "files"] += step;
    this.live.textBytes += step * size;
    this.live.cost += step * fileCost(size);
  }
}
