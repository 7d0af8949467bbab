import { addGcPressure } from "../../../platform/memory";
import { Container } from "../format/container";
import { FileTable } from "../format/file-table";
import { PageCache } from "../format/page-cache";
import { closeSource, readSource, sizeOfSource, type Source } from "../format/source";
import { newSegmentId } from "../store/directory";

/** What indexing a file costs beyond its bytes, as bytes. */
const FILE_COST = 2048;

export function costOf(size: number): number {
  return size + FILE_COST;
}

/** A segment as the writer holds it: its files, and which of them are deleted. */
export class HeldSegment {
  readonly files: FileTable;
  readonly deleted = new Set<number>();
  readonly live = { files: 0, skipped: 0, textBytes: 0, cost: 0 };
  readonly totalCost: number;
  isClosed = false;

  /** Takes the source over. Throws if it is damaged. */
  constructor(
    readonly id: string,
    public source: Source,
  ) {
    try {
      this.files = new FileTable(this.container());
    } catch (error) {
      this.close();
      throw error;
    }
    for (let file = 0; file < this.files.count; file++) this.count(file, 1);
    this.totalCost = this.live.cost;
  }

  static of(bytes: Uint8Array): HeldSegment {
    return new HeldSegment(newSegmentId(), { kind: "memory", bytes: addGcPressure(bytes) });
  }

  get size(): number {
    return sizeOfSource(this.source);
  }

  delete(file: number): void {
    this.deleted.add(file);
    this.count(file, -1);
  }

  *liveFiles(): Generator<number> {
    for (let file = 0; file < this.files.count; file++) if (!this.deleted.has(file)) yield file;
  }

  verify(): void {
    this.container().verify();
  }

  bytes(): Uint8Array {
    return readSource(this.source, 0, this.size);
  }

  /** Its bytes where other threads can read them without a copy; undefined once it is a file. */
  shared(): Uint8Array | undefined {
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

  private count(file: number, step: 1 | -1): void {
    const isSkipped = this.files.readingOf(file).skipped !== undefined;
    const size = isSkipped ? 0 : this.files.sizeOf(file);
    this.live[isSkipped ? "skipped" : "files"] += step;
    this.live.textBytes += step * size;
    this.live.cost += step * costOf(size);
  }
}
