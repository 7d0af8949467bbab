/** A binary search for the first item that fails `test`, which must hold for some first items and for no later one. */
export function findPartitionPoint<Item>(items: ArrayLike<Item>, test: (item: Item) => boolean): number {
  return findPartitionIndex(items.length, (index) => test(items[index]));
}

/** The same for items that are known only by their index. */
export function findPartitionIndex(count: number, test: (index: number) => boolean): number {
  let low = 0;
  for (let high = count; low < high;) {
    const middle = (low + high) >> 1;
    if (test(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}
