import { Buffer } from "./buffer";
import { allocateClearBlock, allocateClearRecord, releaseBlock } from "./heap";
import { Postings } from "./lists";
import { radixSort } from "./sort";

/** 2^64 divided by the golden ratio: the high bits of a product with it depend on every bit of the other factor. */
export const MULTIPLIER: u64 = ((0x9e3779b9 as u64) << 32) | 0x7f4a7c15;

const SLOT_BITS = 4;
const FIRST_BITS = 6;

@unmanaged
class Slot {
  key!: u64;
  /** The address of the key's list, or 0 in an empty slot. */
  list!: usize;
}

/** A hash table, with open addressing, from a number (a gram or a trigram) to its list. */
@unmanaged
export class KeyTable {
  private slots!: usize;
  private bits!: i32;
  private size!: i32;

  static create(): KeyTable {
    const table = changetype<KeyTable>(allocateClearRecord(offsetof<KeyTable>()));
    table.bits = FIRST_BITS;
    table.slots = allocateClearBlock(FIRST_BITS + SLOT_BITS);
    return table;
  }

  /** The key's list, which is empty if the key is new. */
  @inline
  intern(key: u64): Postings {
    const mask = (1 << this.bits) - 1;
    let index = ((key * MULTIPLIER) >> (64 - this.bits)) as i32;
    let slot = this.slotAt(index);
    while (slot.key != key && slot.list != 0) slot = this.slotAt(++index & mask);
    return changetype<Postings>(slot.list != 0 ? slot.list : this.insert(slot, key));
  }

  /** The keys as u64, in ascending order. */
  sortKeys(): Buffer {
    const keys = Buffer.create();
    keys.reserve(8 * this.size);
    for (let index = 0; index < 1 << this.bits; index++) {
      if (this.slotAt(index).list != 0) keys.push<u64>(this.slotAt(index).key);
    }
    radixSort(keys, 0);
    return keys;
  }

  private slotAt(index: i32): Slot {
    return changetype<Slot>(this.slots + (index << SLOT_BITS));
  }

  private insert(slot: Slot, key: u64): usize {
    const list = allocateClearRecord(offsetof<Postings>());
    slot.key = key;
    slot.list = list;
    if (3 * ++this.size > 2 << this.bits) this.grow();
    return list;
  }

  private grow(): void {
    const old = this.slots;
    const oldBits = this.bits++;
    this.slots = allocateClearBlock(this.bits + SLOT_BITS);
    const mask = (1 << this.bits) - 1;
    for (let from = 0; from < 1 << oldBits; from++) {
      const moved = changetype<Slot>(old + (from << SLOT_BITS));
      if (moved.list == 0) continue;
      let index = ((moved.key * MULTIPLIER) >> (64 - this.bits)) as i32;
      while (this.slotAt(index).list != 0) index = (index + 1) & mask;
      this.slotAt(index).key = moved.key;
      this.slotAt(index).list = moved.list;
    }
    releaseBlock(old, oldBits + SLOT_BITS);
  }
}
