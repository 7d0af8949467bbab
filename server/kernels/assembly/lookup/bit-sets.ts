// Sets of blocks or doc ids, a bit for each. A set's size is a whole number of vectors.
import { reserveScratch } from "./arena";

export function measureSet(bound: i32): i32 {
  return ((bound >> 7) + 1) << 4;
}

export function reserveEmptySet(scratch: usize, size: i32): usize {
  const set = reserveScratch(scratch, size);
  memory.fill(set, 0, size);
  return set;
}

export function addMember(set: usize, member: i32): void {
  const address = set + (member >> 3);
  store<u8>(address, (load<u8>(address) as i32) | (1 << (member & 7)));
}

export function hasMember(set: usize, member: i32): bool {
  return ((load<u8>(set + (member >> 3)) >> ((member & 7) as u8)) & 1) != 0;
}

/** The least member from `from` on, or -1. `from` may be at most the set's bound. */
export function findMember(set: usize, size: i32, from: i32): i32 {
  let offset = (from >> 6) << 3;
  let bits = load<u64>(set + offset) & ((-1 as u64) << ((from & 63) as u64));
  while (bits == 0) {
    offset += 8;
    if (offset >= size) return -1;
    bits = load<u64>(set + offset);
  }
  return (offset << 3) + (ctz(bits) as i32);
}

export function countMembers(set: usize, size: i32): i32 {
  let count = 0;
  for (let offset = 0; offset < size; offset += 8) count += popcnt(load<u64>(set + offset)) as i32;
  return count;
}

export const AND = 0;
export const OR = 1;

/** Combines `other` into `set`: by AND, by OR, or else by removing its members. */
export function mergeSet(set: usize, other: usize, size: i32, operation: i32): void {
  for (let offset = 0; offset < size; offset += 16) {
    const left = v128.load(set + offset);
    const right = v128.load(other + offset);
    if (operation == AND) v128.store(set + offset, v128.and(left, right));
    else v128.store(set + offset, operation == OR ? v128.or(left, right) : v128.andnot(left, right));
  }
}

/** A bit for each of 16 integers that has all of `bits`. */
export function markHaving(ints: usize, bits: i32): i32 {
  const wanted = i32x4.splat(bits);
  // Narrowing saturates, so what is not 0 stays so.
  const low = i16x8.narrow_i32x4_s(
    v128.andnot(wanted, v128.load(ints)),
    v128.andnot(wanted, v128.load(ints, 16)),
  );
  const high = i16x8.narrow_i32x4_s(
    v128.andnot(wanted, v128.load(ints, 32)),
    v128.andnot(wanted, v128.load(ints, 48)),
  );
  return i8x16.bitmask(i8x16.eq(i8x16.narrow_i16x8_s(low, high), i8x16.splat(0)));
}
