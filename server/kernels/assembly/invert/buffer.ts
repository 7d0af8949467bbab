import { allocateBlock, allocateRecord, copyBytes, releaseBlock, VECTOR_BYTES } from "./heap";

const MIN_SIZE_BITS = 8;

/** A growable run of bytes, from `start` up to `end`. Growing moves it. */
@unmanaged
export class Buffer {
  start!: usize;
  end!: usize;
  private limit!: usize;

  static create(): Buffer {
    const buffer = changetype<Buffer>(allocateRecord(offsetof<Buffer>()));
    buffer.start = buffer.end = allocateBlock(MIN_SIZE_BITS);
    buffer.limit = buffer.start + (1 << MIN_SIZE_BITS);
    return buffer;
  }

  get size(): usize {
    return this.end - this.start;
  }

  /** Makes room for `size` more bytes, and returns where they go. */
  @inline
  reserve(size: usize): usize {
    if (size > this.limit - this.end) this.grow(size);
    return this.end;
  }

  @inline
  push<Value>(value: Value): void {
    store<Value>(this.reserve(sizeof<Value>()), value);
    this.end += sizeof<Value>();
  }

  @inline
  pushBytes(source: usize, size: usize): void {
    copyBytes(this.reserve(size + VECTOR_BYTES), source, size);
    this.end += size;
  }

  /** Seven bits a byte, low bits first, the top bit set while more follow. */
  @inline
  pushVarint(value: u64): void {
    let at = this.reserve(10);
    for (; value > 0x7f; value >>= 7) store<u8>(at++, (value as u8) | 0x80);
    store<u8>(at, value as u8);
    this.end = at + 1;
  }

  clear(): void {
    this.end = this.start;
  }

  release(): void {
    releaseBlock(this.start, ctz((this.limit - this.start) as i32));
  }

  private grow(extra: usize): void {
    const size = this.size;
    const sizeBits = 32 - clz((size + extra - 1) as i32);
    const block = allocateBlock(sizeBits);
    memory.copy(block, this.start, size);
    this.release();
    this.start = block;
    this.end = block + size;
    this.limit = block + ((1 as usize) << sizeBits);
  }
}
