// A segment's file: its sections end to end, then a footer.
//   footer   u32 end of each section, u32 CRC-32 of each page of the sections
//   trailer  u32 section count, u32 footer length, u32 format version, u32 CRC-32 of footer and these three
// A page is checked whenever it is loaded, so opening is quick and yet no damaged byte is ever used.
import { crc32 } from "node:zlib";
import { errorMessage } from "../../../platform/errors";
import { sharedBytes } from "../../../platform/memory";
import { ByteReader } from "./bytes";
import type { PageCache } from "./page-cache";
import { readSource, sourceSize, type SegmentSource } from "./source";
import { DamagedIndexError, FORMAT_VERSION } from "./version";

const PAGE_BITS = 12;
export const PAGE_SIZE = 1 << PAGE_BITS;
const TRAILER_SIZE = 16;
const PAGES_PER_CHECK = 16;

export function writeContainer(sections: Buffer[]): Buffer {
  const bodySize = sections.reduce((sum, section) => sum + section.length, 0);
  const footerSize = 4 * (sections.length + Math.ceil(bodySize / PAGE_SIZE));
  const file = sharedBytes(bodySize + footerSize + TRAILER_SIZE);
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
  private readonly footer: Buffer;
  private readonly sectionCount: number;
  private readonly bodySize: number;
  private readonly pages: (Buffer | undefined)[];

  constructor(
    private readonly id: string,
    private readonly source: SegmentSource,
    private readonly cache: PageCache,
  ) {
    const size = sourceSize(source);
    if (size < TRAILER_SIZE) throw this.damageError("it is cut short");
    const trailer = this.fetch(size - TRAILER_SIZE, size);
    this.bodySize = size - TRAILER_SIZE - trailer.readUInt32LE(4);
    if (this.bodySize < 0) throw this.damageError("its footer is missing");
    this.footer = this.fetch(this.bodySize, size - 4);
    if (crc32(this.footer) !== trailer.readUInt32LE(12))
      throw this.damageError("its footer's checksum is wrong");
    if (trailer.readUInt32LE(8) !== FORMAT_VERSION) throw this.damageError("it has another format version");
    this.sectionCount = trailer.readUInt32LE(0);
    this.pages = new Array<Buffer | undefined>(Math.ceil(this.bodySize / PAGE_SIZE)).fill(undefined);
  }

  section(index: number): Section {
    const start = index === 0 ? 0 : this.footer.readUInt32LE(4 * (index - 1));
    return new Section(this, start, this.footer.readUInt32LE(4 * index) - start);
  }

  read(start: number, end: number): ByteReader {
    if (start === end) return new ByteReader(this.footer, 0, 0);
    const first = start >>> PAGE_BITS;
    const last = (end - 1) >>> PAGE_BITS;
    const offset = start & (PAGE_SIZE - 1);
    if (first === last) return new ByteReader(this.page(first), offset, offset + end - start);
    if (last - first > 1) return new ByteReader(this.load(first, last), offset, offset + end - start);
    const joined = Buffer.concat([this.page(first).subarray(offset), this.page(last)], end - start);
    return new ByteReader(joined, 0, joined.length);
  }

  /** Checks every page. */
  verify(): void {
    const scratch = Buffer.allocUnsafeSlow(PAGES_PER_CHECK * PAGE_SIZE);
    for (let first = 0; first < this.pages.length; first += PAGES_PER_CHECK) {
      this.load(first, Math.min(this.pages.length, first + PAGES_PER_CHECK) - 1, (size) =>
        scratch.subarray(0, size),
      );
    }
  }

  private page(pageNumber: number): Buffer {
    let page = this.pages[pageNumber];
    if (!page)
      this.cache.put(
        this.pages,
        pageNumber,
        (page = this.load(pageNumber, pageNumber, (size) => this.cache.allocate(size))),
      );
    return page;
  }

  private load(first: number, last: number, allocate?: (size: number) => Buffer): Buffer {
    const bytes = this.fetch(first * PAGE_SIZE, Math.min(this.bodySize, (last + 1) * PAGE_SIZE), allocate);
    for (let page = first; page <= last; page++) {
      const content =
        first === last ? bytes : bytes.subarray((page - first) * PAGE_SIZE, (page - first + 1) * PAGE_SIZE);
      if (crc32(content) !== this.footer.readUInt32LE(4 * (this.sectionCount + page))) {
        throw this.damageError(`the checksum of page ${page} is wrong`);
      }
    }
    return bytes;
  }

  private fetch(start: number, end: number, allocate?: (size: number) => Buffer): Buffer {
    let bytes: Buffer;
    try {
      bytes = readSource(this.source, start, end, allocate);
    } catch (error) {
      throw this.damageError(errorMessage(error));
    }
    if (bytes.length < end - start) throw this.damageError("it is cut short");
    return bytes;
  }

  private damageError(cause: string): DamagedIndexError {
    return new DamagedIndexError(this.id, cause);
  }
}

export class Section {
  private resident?: Buffer;
  constructor(
    private readonly container: Container,
    private readonly start: number,
    readonly size: number,
  ) {}

  read(offset: number, size: number): ByteReader {
    if (this.resident) return new ByteReader(this.resident, offset, offset + size);
    return this.container.read(this.start + offset, this.start + offset + size);
  }

  /** Keeps the whole section in memory from now on. */
  preload(): void {
    this.resident = this.readAll();
  }

  readAll(): Buffer {
    const { bytes, at, end } = this.read(0, this.size);
    return bytes.subarray(at, end);
  }
}
