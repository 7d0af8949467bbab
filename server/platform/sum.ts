export function sumBy<Item>(items: readonly Item[] | undefined, amountOf: (item: Item) => number): number {
  return items?.reduce((total, item) => total + amountOf(item), 0) ?? 0;
}
