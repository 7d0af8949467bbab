import { READ_AHEAD, TermTable } from "./term-table";

const KEY_SIZE = 8;

/** Numbers numeric keys in the order in which they are first seen. */
export class KeyTable {
  private readonly table = new TermTable();
  private readonly key = new DataView(new ArrayBuffer(KEY_SIZE + READ_AHEAD));

  get size(): number {
    return this.table.size;
  }

  idOf(key: number): number {
    this.key.setFloat64(0, key, true);
    return this.table.idOf(this.key, 0, KEY_SIZE);
  }

  sortedKeys(): Float64Array {
    return new Float64Array(this.table.bytes.buffer.slice(0, KEY_SIZE * this.size)).sort();
  }
}
