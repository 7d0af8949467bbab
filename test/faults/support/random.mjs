/** Random choices that a seed repeats. */
export function createRandom(seed) {
  let state = seed;
  const below = (bound) => {
    state = (state + 0x9e3779b9) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) % bound;
  };
  return {
    below,
    pick: (items) => items[below(items.length)],
    /** From one to `most` values of `make`. */
    some: (most, make) => Array.from({ length: 1 + below(most) }, make),
  };
}
