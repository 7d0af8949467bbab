import type { ByteReader } from "../format/bytes";
import { placesOf } from "./sorted-sets";

export function readBlockList(list: ByteReader): Int32Array {
  const blocks = new Int32Array(list.end - list.at);
  let count = 0;
  for (let block = 0; list.hasMore;) blocks[count++] = block += list.varint();
  return blocks.subarray(0, count);
}

/** Counts in how many block lists each block stands. */
export class BlockCounter {
  private readonly counts: Uint8Array;

  constructor(blockCount: number) {
    this.counts = new Uint8Array(blockCount);
  }

  add(list: ByteReader): void {
    const { counts } = this;
    for (let block = 0; list.hasMore;) if (counts[(block += list.varint())] < 0xff) counts[block]++;
  }

  inAtLeast(lists: number): Int32Array {
    return placesOf(this.counts, lists);
  }
}
