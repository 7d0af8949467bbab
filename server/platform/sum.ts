export function sumBy<Item>(items: readonly Item[] | undefined, getAmount: (item: Item) => number): number {
  return items?.reduce((total, item) => total + getAmount(item), 0) ?? 0;
}
