import { Spare } from "../platform/spare";
import { SYMBOL_FIELDS } from "./assembly/outline/layout";
import { instantiate, type KernelExports } from "./instantiate";

export * as layout from "./assembly/outline/layout";

interface OutlineKernel extends KernelExports {
  tableAddress(): number;
  textAddress(): number;
  reserveText(length: number, spare: number): void;
  narrowUnits(at: number, count: number): void;
  lex(): void;
  findSymbols(withExtents: number): void;
  regionList(): number;
  symbolList(): number;
  importList(): number;
  reserveNames(): number;
  copyNames(target: number): number;
}

/** ASCII bytes, or UTF-16 units. */
type Units = Uint8Array | Uint16Array;

/** The records that assembly/outline/layout.ts describes. Only regions are in order. */
interface Structure {
  regions: Uint32Array;
  symbols: Uint32Array;
  /** The start and end of each. */
  imports: Uint32Array;
}

const NARROWED_UNITS = 1 << 15;

/** An instance of assembly/outline.kernel.ts. It holds the whole text, since a bracket's partner may be anywhere. */
class Outliner {
  readonly kernel = instantiate("outline") as OutlineKernel;
  private readonly textAddress = this.kernel.textAddress();
  private view = Buffer.alloc(0);
  private table?: Uint8Array;

  get byteLength(): number {
    return this.bytes.length;
  }

  /** Any call may grow the memory, which empties the views of it. */
  get bytes(): Buffer {
    return this.view.length > 0 ? this.view : (this.view = Buffer.from(this.kernel.memory.buffer));
  }

  lex(units: Units, table: Uint8Array): void {
    const { kernel, textAddress } = this;
    const isWide = units instanceof Uint16Array;
    kernel.reserveText(units.length, isWide ? NARROWED_UNITS : 0);
    const { bytes } = this;
    if (this.table !== table) bytes.set((this.table = table), kernel.tableAddress());
    if (!isWide) bytes.set(units, textAddress);
    for (let from = 0; isWide && from < units.length; from += NARROWED_UNITS) {
      const piece = units.subarray(from, from + NARROWED_UNITS);
      bytes.set(new Uint8Array(piece.buffer, piece.byteOffset, piece.byteLength), textAddress + from);
      kernel.narrowUnits(from, piece.length);
    }
    kernel.lex();
  }

  copyList(list: number, fields: number): Uint32Array {
    const { bytes } = this;
    return new Uint32Array(
      bytes.buffer,
      bytes.readUInt32LE(list),
      fields * bytes.readUInt32LE(list + 4),
    ).slice();
  }
}

const spareOutliner = new Spare<Outliner>();

function withLexed<Result>(units: Units, table: Uint8Array, use: (outliner: Outliner) => Result): Result {
  const outliner = spareOutliner.take() ?? new Outliner();
  outliner.lex(units, table);
  const result = use(outliner);
  spareOutliner.put(outliner);
  return result;
}

export function findRegions(units: Units, table: Uint8Array): Uint32Array {
  return withLexed(units, table, (outliner) => outliner.copyList(outliner.kernel.regionList(), 1));
}

export function findStructure(units: Units, table: Uint8Array): Structure {
  return withLexed(units, table, (outliner) => {
    const { kernel } = outliner;
    kernel.findSymbols(1);
    return {
      regions: outliner.copyList(kernel.regionList(), 1),
      symbols: outliner.copyList(kernel.symbolList(), SYMBOL_FIELDS),
      imports: outliner.copyList(kernel.importList(), 2),
    };
  });
}

/** The defined names, one to a line, without making a string of the text or an object of each name. */
export function joinAsciiNames(ascii: Uint8Array, table: Uint8Array): string {
  return withLexed(ascii, table, (outliner) => {
    const { kernel } = outliner;
    kernel.findSymbols(0);
    const start = kernel.reserveNames();
    // The lexer has masked the strings, and a name in backticks may hold one.
    outliner.bytes.set(ascii, kernel.textAddress());
    return outliner.bytes.toString("latin1", start, kernel.copyNames(start) - 1);
  });
}
