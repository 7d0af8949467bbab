import { createHash } from "node:crypto";

/** An order that looks random, is the same on every machine, and hardly changes when an item comes or goes. */
export function sortByHash(items, toKey) {
  return items
    .map((item) => ({ item, hash: createHash("sha256").update(toKey(item)).digest() }))
    .sort((left, right) => Buffer.compare(left.hash, right.hash))
    .map(({ item }) => item);
}
