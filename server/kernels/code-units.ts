import { getTextKernel, MAX_REACH, WINDOW_UNITS } from "./text-kernel";

export const LINE_FEED = 0x0a;
export const CARRIAGE_RETURN = 0x0d;
const PROBE_BYTES = 20;

/** The serial numbers of what the kernel's windows and its pattern area hold. They keep no text alive. */
const loaded = { windows: [] as number[], nextWindow: 0, pattern: 0 };
let lastSerial = 0;

function toLowerCase(unit: number): number {
  return unit >= 0x41 && unit <= 0x5a ? unit | 0x20 : unit;
}

/** A text to search for. */
export class Needle {
  readonly serial = ++lastSerial;
  readonly units: Uint16Array;
  /** The part that the kernel compares. */
  readonly head: Uint16Array;
  /** The kernel tries the first unit together with this one: the last that differs from it, if there is one. */
  readonly partner: number;

  constructor(
    text: string,
    readonly ignoresAsciiCase: boolean,
  ) {
    const units = (this.units = new Uint16Array(text.length));
    for (let at = 0; at < text.length; at++)
      units[at] = ignoresAsciiCase ? toLowerCase(text.charCodeAt(at)) : text.charCodeAt(at);
    this.head = units.subarray(0, MAX_REACH);
    this.partner = Math.max(
      0,
      this.head.findLastIndex((unit) => unit !== units[0]),
    );
  }
}

/** A set of ASCII characters, one of which must stand `offset` units after the place that is searched for. */
export interface Probe {
  offset: number;
  members: readonly number[];
}

/** Probes in the order in which they are tried, so the one that rules out most should be first. */
export class ProbeList {
  readonly serial = ++lastSerial;
  readonly bytes: Buffer;
  readonly count: number;
  /** The units from the first offset to the last. */
  readonly length: number;

  constructor(probes: readonly Probe[]) {
    this.count = probes.length;
    this.length = Math.max(...probes.map(({ offset }) => offset + 1));
    this.bytes = Buffer.alloc(PROBE_BYTES * probes.length);
    for (const [index, { offset, members }] of probes.entries()) {
      for (const member of members) this.bytes[PROBE_BYTES * index + (member & 15)] |= 1 << (member >> 4);
      this.bytes.writeInt32LE(offset, PROBE_BYTES * index + 16);
    }
  }
}

/** What `findRewrite` stops at, besides what it stops at in every text. */
export interface RewriteSigns {
  namedEntities: boolean;
  anyBackslash: boolean;
  /** An ASCII character, where a line ends with it. */
  continuation?: string;
}

/**
 * A text as an array that the kernel can scan: its bytes if it is ASCII, and otherwise its UTF-16 units. Either way an
 * index in the array is an offset in the string.
 */
export class CodeUnits {
  readonly length: number;
  readonly isAscii: boolean;
  private readonly kernel = getTextKernel();
  private readonly serial = ++lastSerial;
  private readonly wide: number;
  /** The same memory as `array`. */
  private bytes: Buffer;
  private isInPlace: boolean;
  private window = -1;
  /** The kernel has the offsets from `start` to `end`, and its reach beyond, with offset 0 at the address `base`. */
  private start = 0;
  private end = 0;
  private base = 0;

  constructor(public array: Buffer | Uint16Array) {
    this.length = array.length;
    this.isAscii = !(array instanceof Uint16Array);
    this.wide = Number(!this.isAscii);
    this.bytes =
      array instanceof Uint16Array ? Buffer.from(array.buffer, array.byteOffset, array.byteLength) : array;
    this.isInPlace = this.isAscii && array.buffer === this.kernel.bytes.buffer;
    if (!this.isInPlace) return;
    this.base = array.byteOffset;
    this.end = array.length;
  }

  static fromString(text: string): CodeUnits {
    const units = new Uint16Array(text.length);
    Buffer.from(units.buffer).write(text, "utf16le");
    return new CodeUnits(units);
  }

  /** Copies ASCII bytes out of a buffer that is about to be used again. */
  detach(): void {
    this.array = this.bytes = Buffer.from(this.bytes);
    this.isInPlace = false;
    this.window = -1;
  }

  /** NaN outside the text, as for a string. */
  charCodeAt(offset: number): number {
    return offset >= 0 && offset < this.length ? this.array[offset] : NaN;
  }

  codePointAt(offset: number): number | undefined {
    if (offset < 0 || offset >= this.length) return undefined;
    const unit = this.array[offset];
    if ((unit & 0xfc00) !== 0xd800) return unit;
    const low = this.charCodeAt(offset + 1);
    return (low & 0xfc00) === 0xdc00 ? 0x10000 + ((unit & 0x3ff) << 10) + (low & 0x3ff) : unit;
  }

  slice(start: number, end: number): string {
    return this.isAscii
      ? this.bytes.toString("latin1", start, end)
      : this.bytes.toString("utf16le", 2 * start, 2 * end);
  }

  toString(): string {
    return this.slice(0, this.length);
  }

  startsWith({ units, ignoresAsciiCase }: Needle, offset: number): boolean {
    const { array } = this;
    if (offset + units.length > array.length) return false;
    for (let at = 0; at < units.length; at++)
      if ((ignoresAsciiCase ? toLowerCase(array[offset + at]) : array[offset + at]) !== units[at])
        return false;
    return true;
  }

  /** The first offset of a needle that is not empty, or -1. */
  find(needle: Needle, from: number): number {
    const { kernel } = this;
    const { head, units } = needle;
    if (loaded.pattern !== needle.serial) kernel.units.set(head, kernel.pattern >> 1);
    loaded.pattern = needle.serial;
    const ignoresCase = Number(needle.ignoresAsciiCase);
    for (let at = from, last = this.length - units.length + 1; at < last;) {
      const to = Math.min(last, this.load(at));
      const found = kernel.exports.findText(
        this.base,
        this.wide,
        at,
        to,
        kernel.pattern,
        head.length,
        needle.partner,
        ignoresCase,
      );
      if (found >= 0 && (head.length === units.length || this.startsWith(needle, found))) return found;
      at = found < 0 ? to : found + 1;
    }
    return -1;
  }

  /** The first offset at which all probes succeed, or whose unit is not ASCII; -1 if there is none. */
  findProbed(probes: ProbeList, from: number): number {
    const { kernel } = this;
    if (loaded.pattern !== probes.serial) kernel.bytes.set(probes.bytes, kernel.pattern);
    loaded.pattern = probes.serial;
    for (let at = from; at < this.length; at = this.end) {
      const to = this.load(at);
      const found = kernel.exports.findSets(this.base, this.wide, at, to, kernel.pattern, probes.count);
      if (found < 0) continue;
      if (found + probes.length <= this.length) return found;
      // The probes may have looked past the end, so here only a unit beyond ASCII counts.
      const rest = this.array.subarray(found).findIndex((unit) => unit > 0x7f);
      return rest < 0 ? -1 : found + rest;
    }
    return -1;
  }

  /** The first offset that may start an escape, be ignorable or end a wrapped line; -1 if there is none. */
  findRewrite(from: number, { namedEntities, anyBackslash, continuation }: RewriteSigns): number {
    const flags = Number(namedEntities) | (Number(anyBackslash) << 1);
    const sign = continuation?.charCodeAt(0) ?? 0;
    for (let at = from; at < this.length; at = this.end) {
      const to = this.load(at);
      const found = this.kernel.exports.findRewrite(this.base, this.wide, at, to, flags, sign);
      if (found >= 0) return found;
    }
    return -1;
  }

  /** The first \n or \r at or after `from`, or the text's end. */
  findBreak(from: number): number {
    for (let at = from; at < this.length; at = this.end) {
      const to = this.load(at);
      const found = this.kernel.exports.findBreak(this.base, this.wide, at, to);
      if (found >= 0) return found;
    }
    return this.length;
  }

  /** The last \n or \r before `to`, or -1. */
  findLastBreak(to: number): number {
    for (let end = to; end > 0; end = this.start) {
      this.load(end - 1);
      const found = this.kernel.exports.findLastBreak(this.base, this.wide, this.start, end);
      if (found >= 0) return found;
    }
    return -1;
  }

  /** Counts each \n, and each \r that no \n follows. */
  countLineEnds(from: number, to: number): number {
    // The kernel looks at the unit after each, and the last has none.
    const inner = Math.min(to, this.length - 1);
    const last = this.charCodeAt(inner);
    let count = Number(from <= inner && to > inner && (last === LINE_FEED || last === CARRIAGE_RETURN));
    for (let at = from; at < inner; at = this.end) {
      const end = Math.min(inner, this.load(at));
      count += this.kernel.exports.countLineEnds(this.base, this.wide, at, end);
    }
    return count;
  }

  /**
   * Writes UTF-16 units to the kernel's output, each replaced by its entry in a table, up to the first whose entry is 0
   * or the end of a window. The result is valid until the kernel's next call.
   */
  mapUnits(from: number, table: number, lowersAscii: boolean): Uint16Array {
    const { exports, output, units } = this.kernel;
    const length = this.load(from) - from;
    const count = exports.mapUnits(this.base + 2 * from, length, output, table, Number(lowersAscii));
    return units.subarray(output >> 1, (output >> 1) + count);
  }

  /** Brings the window around `offset` into the kernel's memory, and returns its end. */
  private load(offset: number): number {
    if (this.isInPlace) return this.end;
    const { kernel } = this;
    const hasWindow = this.window >= 0 && loaded.windows[this.window] === this.serial;
    if (hasWindow && offset >= this.start && offset < this.end) return this.end;
    if (!hasWindow) {
      this.window = loaded.nextWindow;
      loaded.nextWindow = (loaded.nextWindow + 1) % kernel.windows.length;
      loaded.windows[this.window] = this.serial;
    }
    this.start = offset - (offset % WINDOW_UNITS);
    this.end = Math.min(this.length, this.start + WINDOW_UNITS);
    const address = kernel.windows[this.window];
    this.bytes.copy(kernel.bytes, address, this.start << this.wide, (this.end + MAX_REACH) << this.wide);
    this.base = address - (this.start << this.wide);
    return this.end;
  }
}
