type Pages = (Buffer | undefined)[];

const SLAB_SIZE = 1 << 18;

/** Bounds the pages that all containers together keep. The page loaded longest ago goes first. */
export class PageCache {
  private readonly owners: Pages[] = [];
  private readonly pageNumbers: number[] = [];
  private next = 0;

  private slab = Buffer.alloc(0);

  constructor(private readonly capacity: number) {}

  /** Room for a page. Pages leave in the order they came, so they can share one allocation, which costs more than the read. */
  allocate(size: number): Buffer {
    if (this.slab.length < size)
      this.slab = Buffer.allocUnsafeSlow(Math.min(SLAB_SIZE, size * this.capacity));
    const page = this.slab.subarray(0, size);
    this.slab = this.slab.subarray(size);
    return page;
  }

  put(pages: Pages, pageNumber: number, page: Buffer): void {
    if (this.next < this.owners.length) this.owners[this.next][this.pageNumbers[this.next]] = undefined;
    this.owners[this.next] = pages;
    this.pageNumbers[this.next] = pageNumber;
    this.next = (this.next + 1) % this.capacity;
    pages[pageNumber] = page;
  }
}
