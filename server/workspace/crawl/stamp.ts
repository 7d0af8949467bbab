import type { Stats } from "node:fs";

/** File times come from a clock that moves in ticks: up to 10 ms on Linux, and 15.6 ms on Windows. */
const TICK_MS = process.platform === "win32" ? 17 : 11;
/** FAT keeps times to two seconds; HFS+, ext3 and some network disks to one. */
export const COARSE_TICK_MS = 2000 + TICK_MS;

/**
 * Hashes the metadata that a write changes. It includes ctime because a program can restore a file's size and
 * mtime, but not its ctime. The device is left out, because its number may change with each mount.
 */
export function computeStamp({ size, mtimeMs, ctimeMs, ino }: Stats, salt = 0): number {
  let high = 0x2545f491;
  let low = 0x1b873593;
  for (const value of [size, mtimeMs * 1000, ctimeMs * 1000, ino, salt]) {
    for (const word of [value >>> 0, (value / 2 ** 32) >>> 0]) {
      high = Math.imul(high ^ word, 0x9e3779b1);
      high ^= high >>> 15;
      low = Math.imul(low ^ word, 0x85ebca6b) + high;
      low ^= low >>> 13;
    }
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}

/**
 * How long to wait before reading a file. A second write within the same clock tick leaves the stamp
 * unchanged, so only a read after the tick sees every write that the stamp covers.
 */
export function remainingTickMs({ ctimeMs }: Stats, now: number): number {
  return Math.min(Math.max(ctimeMs + TICK_MS - now, 0), TICK_MS);
}

/** Whether the file's times are whole seconds and the current tick, which is too long to wait for, has not ended. */
export function isInCoarseTick({ ctimeMs }: Stats, now: number): boolean {
  return ctimeMs % 1000 === 0 && Math.abs(now - ctimeMs) < COARSE_TICK_MS;
}
