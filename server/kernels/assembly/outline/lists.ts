// The lists that the passes make. They lie after the text, and are dropped together when the next text comes.
import { SYMBOL_FIELDS } from "./layout";
import { textAddress } from "./text";

const FIRST_CAPACITY = 512;
const PAGE_BITS = 16;

let top: usize = 0;

export function allocate(bytes: usize): usize {
  const address = top;
  top = (top + bytes + 15) & ~15;
  const missing = ((top >> PAGE_BITS) as i32) + 1 - memory.size();
  if (missing > 0 && memory.grow(missing) < 0) unreachable();
  return address;
}

/** Records of one size. The wrapper reads the first two fields. Adding one may move them all. */
class List {
  address: usize = 0;
  count: i32 = 0;
  capacity: i32 = 0;
  recordBytes: i32 = 0;

  clear(recordBytes: i32): void {
    this.address = 0;
    this.count = 0;
    this.capacity = 0;
    this.recordBytes = recordBytes;
  }

  at(index: i32): usize {
    return this.address + index * this.recordBytes;
  }

  add(): usize {
    if (this.count == this.capacity) this.grow();
    return this.at(this.count++);
  }

  private grow(): void {
    const added = max(FIRST_CAPACITY, this.capacity);
    const used = this.capacity * this.recordBytes;
    if (this.address + used == top) allocate(added * this.recordBytes);
    else {
      const address = allocate(used + added * this.recordBytes);
      memory.copy(address, this.address, used);
      this.address = address;
    }
    this.capacity += added;
  }
}

export const regions = changetype<List>(memory.data(16, 4));
export const brackets = changetype<List>(memory.data(16, 4));
export const symbols = changetype<List>(memory.data(16, 4));
/** The start and end of each. */
export const imports = changetype<List>(memory.data(16, 4));

export function clearLists(): void {
  top = textAddress();
  regions.clear(4);
  brackets.clear(16);
  symbols.clear(4 * SYMBOL_FIELDS);
  imports.clear(8);
}
