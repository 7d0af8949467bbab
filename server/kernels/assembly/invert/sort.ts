import { Buffer } from "./buffer";

const DIGITS = 256;
const offsets = memory.data(4 * DIGITS);

/** Sorts a buffer of u64 by their bits from `lowestBit` up, a multiple of 8. Equal ones keep their order. */
export function radixSort(values: Buffer, lowestBit: u64): void {
  const size = values.size;
  const spare = Buffer.create();
  let source = values.start;
  let target = spare.reserve(size);
  let varying: u64 = 0;
  for (let at = source; at < source + size; at += 8) varying |= load<u64>(at) ^ load<u64>(source);
  for (let shift = lowestBit; shift < 64; shift += 8) {
    if (((varying >> shift) & 0xff) == 0) continue;
    sortByDigit(source, target, size, shift);
    const sorted = target;
    target = source;
    source = sorted;
  }
  if (source != values.start) memory.copy(values.start, source, size);
  spare.release();
}

function sortByDigit(source: usize, target: usize, size: usize, shift: u64): void {
  memory.fill(offsets, 0, 4 * DIGITS);
  for (let at = source; at < source + size; at += 8) {
    const offset = offsets + 4 * (((load<u64>(at) >> shift) & 0xff) as usize);
    store<usize>(offset, load<usize>(offset) + 8);
  }
  for (let offset = offsets, next = target; offset < offsets + 4 * DIGITS; offset += 4) {
    const bytes = load<usize>(offset);
    store<usize>(offset, next);
    next += bytes;
  }
  for (let at = source; at < source + size; at += 8) {
    const value = load<u64>(at);
    const offset = offsets + 4 * (((value >> shift) & 0xff) as usize);
    const next = load<usize>(offset);
    store<u64>(next, value);
    store<usize>(offset, next + 8);
  }
}
