const MULTIPLIER = 0x9e3779b1 | 0;
const SLOT_LENGTH = 3;

/** A hash table that assigns ids to keys of two integers (grams and trigrams), in order of first appearance. */
export class KeyTable {
  size = 0;
  /** Open addressing. A slot holds the key's two integers, then id + 1 (0 if the slot is empty). */
  private slots: Int32Array = new Int32Array(SLOT_LENGTH * 256);
  private shift = 32 - 8;

  /** Returns the key's id, adding the key if it is new. */
  intern(high: number, low: number): number {
    const slot = this.findSlot(high, low);
    const { slots } = this;
    if (slots[slot + 2] !== 0) return slots[slot + 2] - 1;
    slots[slot] = high;
    slots[slot + 1] = low;
    slots[slot + 2] = ++this.size;
    if (2 * SLOT_LENGTH * this.size > slots.length) this.grow();
    return this.size - 1;
  }

  /** All keys in ascending order, each combined into one number by `join`. */
  sortedKeys(join: (high: number, low: number) => number): Float64Array {
    const { slots } = this;
    const keys = new Float64Array(this.size);
    for (let slot = 0; slot < slots.length; slot += SLOT_LENGTH) {
      if (slots[slot + 2] !== 0) keys[slots[slot + 2] - 1] = join(slots[slot], slots[slot + 1]);
    }
    return keys.sort();
  }

  private findSlot(high: number, low: number): number {
    const { slots } = this;
    let slot = SLOT_LENGTH * (Math.imul(Math.imul(high, MULTIPLIER) ^ low, MULTIPLIER) >>> this.shift);
    while (slots[slot + 2] !== 0 && (slots[slot] !== high || slots[slot + 1] !== low)) {
      slot = slot + SLOT_LENGTH === slots.length ? 0 : slot + SLOT_LENGTH;
    }
    return slot;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(2 * old.length);
    this.shift--;
    for (let from = 0; from < old.length; from += SLOT_LENGTH) {
      if (old[from + 2] === 0) continue;
      const slot = this.findSlot(old[from], old[from + 1]);
      for (let part = 0; part < SLOT_LENGTH; part++) this.slots[slot + part] = old[from + part];
    }
  }
}
