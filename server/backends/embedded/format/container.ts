// The container format of a segment, and paged reading of it. The sections lie end to end, followed by:
//   footer   u32 end of each section, u32 CRC-32 of each page of the sections
//   trailer  u32 section count, u32 footer length, u32 format version, u32 CRC-32 of footer and these three
// A page's checksum is verified whenever the page is loaded, so opening is fast and no damaged byte is ever used.
import fs from "node:fs";
import { crc32 } from "node:zlib";
import { errorMessage } from "../../../platform/errors";
import { retryWhileHeldSync } from "../../../platform/held-files";
import { allocateReleasable } from "../../../platform/releasable";
import { ByteReader } from "./bytes";

/** Raise this with any change to a stored layout, to folding or to tokenizing. Other versions are rebuilt. */
export const FORMAT_VERSION = 3;

const PAGE_BITS = 12;
export const PAGE_SIZE = 1 << PAGE_BITS;
const TRAILER_SIZE = 16;
const PAGES_PER_CHECK = 16;

const NO_BYTES = Buffer.alloc(0);

/** How long to retry opening an index file that another program holds. After that, its content is indexed again. */
export const OPEN_TIMEOUT_MS = 2000;

/** A segment is corrupt or cannot be read. */
export class DamagedIndexError extends Error {
  override readonly name = "DamagedIndexError";

  constructor(
    readonly segmentId: string,
    cause: string,
  ) {
    super(cause);
  }
}

export function writeContainer(sections: Buffer[]): Buffer {
  const bodySize = sections.reduce((sum, section) => sum + section.length, 0);
  const footerSize = 4 * (sections.length + Math.ceil(bodySize / PAGE_SIZE));
  const file = allocateReleasable(bodySize + footerSize + TRAILER_SIZE);
  let at = bodySize;
  const put = (value: number): number => (at = file.writeUInt32LE(value, at));
  let end = 0;
  for (const section of sections) put((end += section.copy(file, end)));
  for (let page = 0; page < bodySize; page += PAGE_SIZE)
    put(crc32(file.subarray(page, Math.min(bodySize, page + PAGE_SIZE))));
  [sections.length, footerSize, FORMAT_VERSION].forEach(put);
  put(crc32(file.subarray(bodySize, at)));
  return file;
}

export class Container {
  private readonly sectionEnds: Uint32Array;
  readonly checksums: Uint32Array;
  readonly bodySize: number;
  private readonly pages: Pages = [];

  constructor(
    private readonly id: string,
    private readonly source: SegmentSource,
    private readonly cache: PageCache,
  ) {
    const size = sourceSize(source);
    if (size < TRAILER_SIZE) throw this.damageError("it is cut short");
    const trailer = this.fetchAll(size - TRAILER_SIZE, size);
    this.bodySize = size - TRAILER_SIZE - trailer.readUInt32LE(4);
    if (this.bodySize < 0) throw this.damageError("its footer is missing");
    const footer = this.fetchAll(this.bodySize, size - 4);
    if (crc32(footer) !== trailer.readUInt32LE(12)) throw this.damageError("its footer's checksum is wrong");
    if (trailer.readUInt32LE(8) !== FORMAT_VERSION) throw this.damageError("it has another format version");
    const numbers = new Uint32Array(trailer.readUInt32LE(4) >> 2).map((_, at) => footer.readUInt32LE(4 * at));
    this.sectionEnds = numbers.subarray(0, trailer.readUInt32LE(0));
    this.checksums = numbers.subarray(this.sectionEnds.length);
  }

  section(index: number): Section {
    const start = index === 0 ? 0 : this.sectionEnds[index - 1];
    return new Section(this, start, this.sectionEnds[index] - start);
  }

  read(start: number, end: number): ByteReader {
    if (start === end) return new ByteReader(NO_BYTES, 0, 0);
    const first = start >>> PAGE_BITS;
    const last = (end - 1) >>> PAGE_BITS;
    const offset = start & (PAGE_SIZE - 1);
    if (first === last) return new ByteReader(this.page(first), offset, offset + end - start);
    if (last - first > 1) return new ByteReader(this.load(first, last), offset, offset + end - start);
    const joined = Buffer.concat([this.page(first).subarray(offset), this.page(last)], end - start);
    return new ByteReader(joined, 0, joined.length);
  }

  /** Verifies the checksum of every page. */
  verify(): void {
    const scratch = Buffer.allocUnsafeSlow(PAGES_PER_CHECK * PAGE_SIZE);
    for (let first = 0; first < this.checksums.length; first += PAGES_PER_CHECK)
      this.readPages(first, PAGES_PER_CHECK, scratch);
  }

  private page(pageNumber: number): Buffer {
    let page = this.pages[pageNumber];
    if (!page) this.cache.put(this.pages, pageNumber, (page = this.load(pageNumber, pageNumber)));
    return page;
  }

  private load(first: number, last: number): Buffer {
    const bytes = Buffer.allocUnsafeSlow(Math.min(this.bodySize, (last + 1) * PAGE_SIZE) - first * PAGE_SIZE);
    this.readPages(first, last - first + 1, bytes);
    return bytes;
  }

  private readPages(first: number, count: number, target: Buffer): void {
    const size = Math.min(count * PAGE_SIZE, this.bodySize - first * PAGE_SIZE);
    this.fetch(first * PAGE_SIZE, size, target, 0);
    for (let done = 0, page = first; done < size; done += PAGE_SIZE, page++) {
      if (crc32(target.subarray(done, Math.min(size, done + PAGE_SIZE))) !== this.checksums[page])
        throw this.checksumError(page);
    }
  }

  private fetchAll(start: number, end: number): Buffer {
    const bytes = Buffer.allocUnsafeSlow(end - start);
    this.fetch(start, bytes.length, bytes, 0);
    return bytes;
  }

  /** Reads bytes without verifying them. */
  fetch(start: number, size: number, target: Uint8Array, offset: number): void {
    const { source } = this;
    if (source.kind === "memory") {
      target.set(source.bytes.subarray(start, start + size), offset);
      return;
    }
    let count: number;
    try {
      count = fs.readSync(source.descriptor, target, offset, size, start);
    } catch (error) {
      throw this.damageError(errorMessage(error));
    }
    if (count < size) throw this.damageError("it is cut short");
  }

  checksumError(page: number): DamagedIndexError {
    return this.damageError(`the checksum of page ${page} is wrong`);
  }

  private damageError(cause: string): DamagedIndexError {
    return new DamagedIndexError(this.id, cause);
  }
}

export class Section {
  constructor(
    private readonly container: Container,
    readonly start: number,
    readonly size: number,
  ) {}

  read(offset: number, size: number): ByteReader {
    return this.container.read(this.start + offset, this.start + offset + size);
  }

  readAll(): Buffer {
    const { bytes, at, end } = this.read(0, this.size);
    return bytes.subarray(at, end);
  }
}

type Pages = (Buffer | undefined)[];

/** A first-in, first-out cache that bounds the total number of pages kept by all containers. */
export class PageCache {
  private readonly owners: Pages[] = [];
  private readonly pageNumbers: number[] = [];
  private next = 0;

  constructor(private readonly capacity: number) {}

  put(pages: Pages, pageNumber: number, page: Buffer): void {
    if (this.next < this.owners.length) this.owners[this.next][this.pageNumbers[this.next]] = undefined;
    this.owners[this.next] = pages;
    this.pageNumbers[this.next] = pageNumber;
    this.next = (this.next + 1) % this.capacity;
    pages[pageNumber] = page;
  }
}

/** A segment's bytes: in memory or in an open file. Either kind can be passed to another thread. */
export type SegmentSource =
  { kind: "memory"; bytes: Uint8Array } | { kind: "file"; descriptor: number; size: number };

export function openSource(path: string): SegmentSource {
  const descriptor = retryWhileHeldSync(OPEN_TIMEOUT_MS, () => fs.openSync(path, "r"));
  return { kind: "file", descriptor, size: fs.fstatSync(descriptor).size };
}

export function closeSource(source: SegmentSource): void {
  if (source.kind === "file") fs.closeSync(source.descriptor);
}

export function sourceSize(source: SegmentSource): number {
  return source.kind === "file" ? source.size : source.bytes.length;
}

/** The bytes from `start` to `end`; fewer if the file is truncated. */
export function readSource(source: SegmentSource, start: number, end: number): Buffer {
  if (source.kind === "memory")
    return Buffer.from(source.bytes.buffer, source.bytes.byteOffset + start, end - start);
  const bytes = Buffer.allocUnsafeSlow(end - start);
  const count = fs.readSync(source.descriptor, bytes, 0, bytes.length, start);
  return count === bytes.length ? bytes : bytes.subarray(0, count);
}
