import { ensureCapacity } from "./int-list";

/** A term of up to this many bytes is read as three integers, whatever its length. */
const MAX_SHORT_LENGTH = 12;

/** Reads run past the end of a term, so a buffer needs this many bytes of padding. */
export const READ_AHEAD = MAX_SHORT_LENGTH;

/** For each short length, masks that keep only the term's bytes in its three integers. A row has four entries. */
const SHORT_MASKS = new Int32Array(
  Uint8Array.from({ length: 16 * (MAX_SHORT_LENGTH + 1) }, (_, at) => ((at & 15) < at >> 4 ? 0xff : 0))
    .buffer,
);

const MULTIPLIER = 0x9e3779b1 | 0;

/** A hash table that assigns ids to terms, in order of first appearance. The empty term is always 0. */
export class TermTable {
  size = 1;
  /** Term `id` is `bytes` from `starts[id]` to `starts[id + 1]`. */
  starts: Int32Array = new Int32Array(256);
  bytes = Buffer.alloc(1024);
  view = toDataView(this.bytes);
  /** Open addressing; pairs of hash and id + 1. */
  private slots: Int32Array = new Int32Array(2 * 512);

  /** A direct-mapped cache of short terms: three integers, then id << 4 | length. It fits in the CPU's cache. */
  private readonly recent = new Int32Array(4 << 14);

  /**
   * Returns the term's id, adding the term if it is new. Nearly all tokens are short and in `recent`; that path has
   * no loop, and so no mispredicted branch.
   */
  intern(text: DataView, start: number, end: number): number {
    const length = end - start;
    if (length > MAX_SHORT_LENGTH) return this.find(text, start, end);
    const { recent } = this;
    const masks = SHORT_MASKS;
    const first = text.getInt32(start, true) & masks[4 * length];
    const second = text.getInt32(start + 4, true) & masks[4 * length + 1];
    const third = text.getInt32(start + 8, true) & masks[4 * length + 2];
    const hash = Math.imul(first ^ Math.imul(second ^ (third << 5) ^ (third >>> 13), MULTIPLIER), MULTIPLIER);
    const slot = (hash >>> 14) & (recent.length - 4);
    const cached = recent[slot + 3];
    if (
      ((recent[slot] ^ first) |
        (recent[slot + 1] ^ second) |
        (recent[slot + 2] ^ third) |
        ((cached & 15) ^ length)) ===
      0
    )
      return cached >> 4;
    const id = this.find(text, start, end);
    recent[slot] = first;
    recent[slot + 1] = second;
    recent[slot + 2] = third;
    recent[slot + 3] = (id << 4) | length;
    return id;
  }

  private find(text: DataView, start: number, end: number): number {
    const length = end - start;
    if (length === 0) return 0;
    const tailAt = start + (length & ~3);
    const tailMask = (1 << ((length & 3) << 3)) - 1;
    const tail = text.getInt32(tailAt, true) & tailMask;
    let hash = length;
    for (let at = start; at < tailAt; at += 4) {
      hash = Math.imul(hash ^ text.getInt32(at, true), MULTIPLIER);
      hash ^= hash >>> 15;
    }
    hash = Math.imul(hash ^ tail, MULTIPLIER);
    hash ^= hash >>> 15;

    const { slots, starts, view } = this;
    const mask = slots.length - 2;
    for (let slot = (hash << 1) & mask; ; slot = (slot + 2) & mask) {
      const id = slots[slot + 1] - 1;
      if (id < 0) return this.insert(slot, hash, text, start, end);
      if (slots[slot] !== hash) continue;
      let stored = starts[id];
      if (starts[id + 1] - stored !== length) continue;
      let at = start;
      for (; at < tailAt && text.getInt32(at, true) === view.getInt32(stored, true); at += 4) stored += 4;
      if (at === tailAt && (view.getInt32(stored, true) & tailMask) === tail) return id;
    }
  }

  private insert(slot: number, hash: number, text: DataView, start: number, end: number): number {
    const id = this.size++;
    const from = this.starts[id];
    const to = from + end - start;
    if (to + READ_AHEAD > this.bytes.length) {
      const grown = Buffer.alloc(2 * (to + READ_AHEAD));
      this.bytes.copy(grown, 0, 0, from);
      this.bytes = grown;
      this.view = toDataView(grown);
    }
    for (let at = start, out = from; at < end; at += 4, out += 4)
      this.view.setInt32(out, text.getInt32(at, true), true);
    this.starts = ensureCapacity(this.starts, id + 2);
    this.starts[id + 1] = to;
    this.slots[slot] = hash;
    this.slots[slot + 1] = id + 1;
    if (4 * this.size > this.slots.length) this.slots = rehash(this.slots);
    return id;
  }
}

export function toDataView(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

function rehash(old: Int32Array): Int32Array {
  const slots = new Int32Array(2 * old.length);
  const mask = slots.length - 2;
  for (let from = 0; from < old.length; from += 2) {
    if (old[from + 1] === 0) continue;
    let slot = (old[from] << 1) & mask;
    while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
    slots[slot] = old[from];
    slots[slot + 1] = old[from + 1];
  }
  return slots;
}
