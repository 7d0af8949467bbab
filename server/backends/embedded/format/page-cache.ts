type Pages = (Buffer | undefined)[];

/** Bounds the pages that all containers together keep. The page loaded longest ago goes first. */
export class PageCache {
  private readonly owners: Pages[] = [];
  private readonly numbers: number[] = [];
  private next = 0;

  constructor(private readonly capacity: number) {}

  keep(pages: Pages, number: number, page: Buffer): void {
    if (this.next < this.owners.length) this.owners[this.next][this.numbers[this.next]] = undefined;
    this.owners[this.next] = pages;
    this.numbers[this.next] = number;
    this.next = (this.next + 1) % this.capacity;
    pages[number] = page;
  }
}
