/** Gives `items` in order, sorting no further than is asked for. */
export class Heap {
  private size: number;

  constructor(
    private readonly items: Int32Array,
    private readonly precedes: (left: number, right: number) => boolean,
  ) {
    this.size = items.length;
    for (let at = (this.size >> 1) - 1; at >= 0; at--) this.siftDown(at);
  }

  pop(): number | undefined {
    if (this.size === 0) return undefined;
    const first = this.items[0];
    this.items[0] = this.items[--this.size];
    this.siftDown(0);
    return first;
  }

  private siftDown(from: number): void {
    const { items, size, precedes } = this;
    const item = items[from];
    let at = from;
    for (let child = 2 * at + 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && precedes(items[child + 1], items[child])) child++;
      if (!precedes(items[child], item)) break;
      items[at] = items[child];
      at = child;
    }
    items[at] = item;
  }
}
