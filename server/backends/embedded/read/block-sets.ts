import type { ByteReader } from "../format/bytes";
import { BitSet } from "./bit-set";

export function readBlockList(list: ByteReader): Int32Array {
  const blocks = new Int32Array(list.end - list.at);
  let count = 0;
  for (let block = 0; list.hasMore;) blocks[count++] = block += list.varint();
  return blocks.subarray(0, count);
}

/** Those of `blocks` that the list has too. They are moved to its front, which spares an array for each list. */
export function intersectBlockList(blocks: Int32Array, list: ByteReader): Int32Array {
  let count = 0;
  for (let at = 0, block = 0; at < blocks.length && list.hasMore;) {
    block += list.varint();
    while (at < blocks.length && blocks[at] < block) at++;
    if (at < blocks.length && blocks[at] === block) blocks[count++] = blocks[at++];
  }
  return blocks.subarray(0, count);
}

export function addBlocks(blocks: BitSet, list: ByteReader): void {
  for (let block = 0; list.hasMore;) blocks.add((block += list.varint()));
}

/** The blocks that stand in at least `minLists` of the lists. */
export function findBlocksInAtLeast(minLists: number, lists: ByteReader[], blockCount: number): Int32Array {
  const counts = new Uint8Array(blockCount);
  const blocks = new BitSet(blockCount);
  for (const list of lists)
    for (let block = 0; list.hasMore;) if (++counts[(block += list.varint())] === minLists) blocks.add(block);
  return blocks.toArray();
}
