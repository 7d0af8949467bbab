// Lists found by a numeric key. An entry: varint gap from the key before, varint size of its list.
import { BlockDictionaryWriter, type BlockDictionary } from "./blocks";
import type { ByteReader, ByteWriter } from "./bytes";

const KEYS_PER_BLOCK = 32;

/** `keys` ascend; `writeList` returns the bytes that it wrote. */
export function writeKeyedLists(
  keys: Float64Array,
  writeList: (out: ByteWriter, key: number) => number,
): Buffer[] {
  const writer = new BlockDictionaryWriter();
  keys.forEach((key, index) => {
    const isFirst = index % KEYS_PER_BLOCK === 0;
    if (isFirst) writer.startBlock(key);
    writer.entries.wideVarint(isFirst ? 0 : key - keys[index - 1]);
    writer.entries.varint(writeList(writer.lists, key));
  });
  return writer.finish();
}

export class KeyedLists {
  constructor(readonly blocks: BlockDictionary) {}

  get(key: number): ByteReader | undefined {
    let found: ByteReader | undefined;
    this.range(key, key, (_, offset, size) => (found = this.read(offset, size)));
    return found;
  }

  /** Visits the keys from `first` to `last`, both included, with what `read` takes. */
  range(first: number, last: number, visit: (key: number, offset: number, size: number) => unknown): void {
    const { blocks } = this;
    for (
      let block = this.findBlock(first);
      block < blocks.count && blocks.firstKeys[block] <= last;
      block++
    ) {
      const entries = blocks.readEntries(block);
      let key = blocks.firstKeys[block];
      let offset = blocks.firstListOffset(block);
      while (entries.hasMore && (key += entries.wideVarint()) <= last) {
        const size = entries.varint();
        if (key >= first) visit(key, offset, size);
        offset += size;
      }
    }
  }

  hasAny(first: number, last: number): boolean {
    const next = this.findBlock(first) + 1;
    let found = next < this.blocks.count && this.blocks.firstKeys[next] <= last;
    if (!found) this.range(first, last, () => (found = true));
    return found;
  }

  read(offset: number, size: number): ByteReader {
    return this.blocks.lists.read(offset, size);
  }

  private findBlock(key: number): number {
    let low = 0;
    for (let high = this.blocks.count; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (this.blocks.firstKeys[middle] <= key) low = middle;
      else high = middle;
    }
    return low;
  }
}
