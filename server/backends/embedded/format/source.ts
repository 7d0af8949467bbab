import fs from "node:fs";
import { retryWhileHeldSync } from "../../../platform/held-files";

/** How long a thread waits to open one of the index's files. Giving up means building that part again. */
export const OPEN_TIMEOUT_MS = 2000;

/** Where a segment's bytes are. Either kind can be handed to another thread. */
export type SegmentSource =
  { kind: "memory"; bytes: Uint8Array } | { kind: "file"; descriptor: number; size: number };

export function openSource(path: string): SegmentSource {
  const descriptor = retryWhileHeldSync(OPEN_TIMEOUT_MS, () => fs.openSync(path, "r"));
  return { kind: "file", descriptor, size: fs.fstatSync(descriptor).size };
}

export function closeSource(source: SegmentSource): void {
  if (source.kind === "file") fs.closeSync(source.descriptor);
}

export function sourceSize(source: SegmentSource): number {
  return source.kind === "file" ? source.size : source.bytes.length;
}

/** The bytes from `start` to `end`; fewer if the file has been cut short. */
export function readSource(
  source: SegmentSource,
  start: number,
  end: number,
  allocate = (size: number): Buffer => Buffer.allocUnsafeSlow(size),
): Buffer {
  if (source.kind === "memory")
    return Buffer.from(source.bytes.buffer, source.bytes.byteOffset + start, end - start);
  const bytes = allocate(end - start);
  const count = fs.readSync(source.descriptor, bytes, 0, bytes.length, start);
  return count === bytes.length ? bytes : bytes.subarray(0, count);
}
