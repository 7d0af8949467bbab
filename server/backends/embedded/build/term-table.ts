import { withRoom } from "./int-list";

/** Text is read four bytes at a time, so a buffer needs this many bytes after its text. */
export const READ_AHEAD = 4;

const MULTIPLIER = 0x9e3779b1 | 0;

/** Numbers runs of bytes in the order in which they are first seen. */
export class TermTable {
  size = 0;
  /** Term `id` is `bytes` from `starts[id]` to `starts[id + 1]`. */
  starts = new Int32Array(256);
  bytes = Buffer.alloc(1024);
  view = viewOf(this.bytes);
  /** Open addressing; pairs of hash and id + 1. */
  private slots = new Int32Array(2 * 512);

  idOf(text: DataView, start: number, end: number): number {
    const length = end - start;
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
      this.view = viewOf(grown);
    }
    for (let at = start, out = from; at < end; at += 4, out += 4)
      this.view.setInt32(out, text.getInt32(at, true), true);
    this.starts = withRoom(this.starts, id + 2);
    this.starts[id + 1] = to;
    this.slots[slot] = hash;
    this.slots[slot + 1] = id + 1;
    if (4 * this.size > this.slots.length) this.slots = doubled(this.slots);
    return id;
  }
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

function doubled(old: Int32Array): Int32Array<ArrayBuffer> {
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
