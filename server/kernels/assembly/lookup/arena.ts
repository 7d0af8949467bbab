// All memory is taken from one stack, and given back by lowering its top.

/** Loads and stores of whole vectors may run this far past an allocation. */
const SLACK: usize = 64;

let top: usize = 0;
/** Rises with each release, which ends the life of all scratch buffers. */
let generation = 1;

export function markArena(): usize {
  return max(top, (__heap_base + 15) & ~15);
}

export function releaseArena(mark: usize): void {
  top = mark;
  generation++;
}

export function allocate(size: usize): usize {
  const address = markArena();
  const end = (address as u64) + (size as u64) + (SLACK as u64);
  const missingPages = ((end >> 16) as i32) + 1 - memory.size();
  // JavaScript would take an address past 2 GB for a negative number.
  if (end > (i32.MAX_VALUE as u64) || (missingPages > 0 && memory.grow(missingPages) < 0)) unreachable();
  top = (address + size + 15) & ~15;
  return address;
}

export function allocateZeroed(size: usize): usize {
  const address = allocate(size);
  memory.fill(address, 0, size);
  return address;
}

/** Gives back the part of the latest allocation that lies past `end`. */
export function trimAllocation(end: usize): void {
  top = (end + 15) & ~15;
}

/** The size of a scratch buffer's handle: its address, capacity and generation. */
export const SCRATCH_HANDLE = 12;

/** A buffer that is reused until the next release. It is all zeros when it is new, or has had to grow. */
export function reserveScratch(handle: usize, size: usize): usize {
  const capacity = load<i32>(handle, 8) == generation ? load<usize>(handle, 4) : 0;
  if (capacity == 0 || capacity < size) {
    const grown = max(size, 2 * capacity);
    store<usize>(handle, allocateZeroed(grown));
    store<usize>(handle, grown, 4);
    store<i32>(handle, generation, 8);
  }
  return load<usize>(handle);
}

export function getInt(array: usize, index: i32): i32 {
  return load<i32>(array + 4 * index);
}

export function setInt(array: usize, index: i32, value: i32): void {
  store<i32>(array + 4 * index, value);
}
