import { getTextKernel } from "../kernels/text-kernel";
import type { Document } from "./document";

/**
 * The memory that a search reads files to, one after the other. An ASCII document is scanned right there, and is
 * copied out only if it is still in use when the next file is read.
 */
class ReadBuffer {
  private borrower?: WeakRef<Document> | Document;
  /** For files that do not fit in the kernel's buffer. It serves a run of them, and is then collected. */
  private large?: WeakRef<Buffer>;

  take(size: number): Buffer {
    this.getBorrower()?.units.detach();
    this.borrower = undefined;
    const { readBuffer } = getTextKernel();
    if (size <= readBuffer.length) return readBuffer;
    let large = this.large?.deref();
    // Room to spare, which costs nothing while untouched, so that a slightly larger file needs no second buffer.
    if (!large || large.length < size) this.large = new WeakRef((large = Buffer.allocUnsafeSlow(2 * size)));
    return large;
  }

  lend(document: Document): void {
    // A weak reference costs more than scanning a small file, but a large one must not be kept alive from here.
    const isLarge = document.units.length >= getTextKernel().readBuffer.length;
    this.borrower = isLarge ? new WeakRef(document) : document;
  }

  release(document: Document): void {
    if (this.getBorrower() === document) this.borrower = undefined;
  }

  private getBorrower(): Document | undefined {
    return this.borrower instanceof WeakRef ? this.borrower.deref() : this.borrower;
  }
}

export const readBuffer = new ReadBuffer();
