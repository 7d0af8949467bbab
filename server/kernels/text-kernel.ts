// This thread's instance of assembly/text.kernel.ts, and the layout of its memory. The memory has a fixed size, so
// views of it stay valid and no file, however large, is held by it: a text that lies elsewhere passes through in pieces.
import { instantiate, type KernelExports, WASM_PAGE_BYTES } from "./instantiate";

/** WebAssembly takes a boolean as 0 or 1. */
type Flag = number;

interface Exports extends KernelExports {
  heapBase(): number;
  findText(
    text: number,
    wide: Flag,
    from: number,
    to: number,
    needle: number,
    length: number,
    partner: number,
    ignoresCase: Flag,
  ): number;
  findSets(text: number, wide: Flag, from: number, to: number, probes: number, count: number): number;
  findRewrite(
    text: number,
    wide: Flag,
    from: number,
    to: number,
    flags: number,
    continuation: number,
  ): number;
  findBreak(text: number, wide: Flag, from: number, to: number): number;
  findLastBreak(text: number, wide: Flag, from: number, to: number): number;
  countLineEnds(text: number, wide: Flag, from: number, to: number): number;
  decodeUtf8(bytes: number, length: number, units: number): number;
  mapUnits(source: number, length: number, target: number, table: number, lowersAscii: Flag): number;
}

/** The most units of a text that one call covers. */
export const WINDOW_UNITS = 1 << 17;
/** The most units that a search looks at beyond the offset that it tries. */
export const MAX_REACH = 1 << 14;
/** A file and its folded forms are scanned in turns, and should not evict each other. */
const WINDOW_COUNT = 4;
const TABLE_COUNT = 2;
/** Nearly every source file fits. */
const READ_BUFFER_BYTES = 1 << 20;
/** The kernels read and write a little past both ends of what they are given. */
const PADDING_BYTES = 256;

class TextKernel {
  readonly exports = instantiate("text") as Exports;
  readonly bytes: Buffer;
  readonly units: Uint16Array;
  /** A file that is read to here is scanned in place. */
  readonly readBuffer: Buffer;
  /** The addresses of the other areas. */
  readonly pattern: number;
  readonly input: number;
  readonly output: number;
  readonly windows: number[];
  readonly tables: number[];

  constructor() {
    const { exports } = this;
    let end = (Math.floor(exports.heapBase() / PADDING_BYTES) + 2) * PADDING_BYTES;
    const reserve = (size: number): number => (end += size + PADDING_BYTES) - size - PADDING_BYTES;
    this.pattern = reserve(2 * MAX_REACH);
    this.input = reserve(WINDOW_UNITS);
    this.output = reserve(2 * WINDOW_UNITS);
    this.windows = Array.from({ length: WINDOW_COUNT }, () => reserve(2 * (WINDOW_UNITS + MAX_REACH)));
    this.tables = Array.from({ length: TABLE_COUNT }, () => reserve(2 * 0x10000));
    const readBuffer = reserve(READ_BUFFER_BYTES);
    exports.memory.grow(Math.ceil(end / WASM_PAGE_BYTES));
    this.bytes = Buffer.from(exports.memory.buffer);
    this.units = new Uint16Array(exports.memory.buffer);
    this.readBuffer = this.bytes.subarray(readBuffer, readBuffer + READ_BUFFER_BYTES);
  }
}

let instance: TextKernel | undefined;

export function getTextKernel(): TextKernel {
  return (instance ??= new TextKernel());
}
