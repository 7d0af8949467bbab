/** A binary search for the first item that fails `test`, which must hold for some first items and for no later one. */
export function findPartitionPoint<Item>(items: ArrayLike<Item>, test: (item: Item) => boolean): number {
  let low = 0;
  for (let high = items.length; low < high;) {
    const middle = (low + high) >> 1;
    if (test(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}
