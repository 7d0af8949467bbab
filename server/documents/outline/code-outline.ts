// The outline of source code: its comments, strings, imports and definitions. Offsets are those of the document's text.
// It is kept as the kernel's arrays of numbers, and each part is worked out when it is first asked for.
import type { CodeUnits } from "../../kernels/code-units";
import { findRegions, findStructure, layout } from "../../kernels/outline";
import { findSyntaxTable, type SyntaxTable } from "./languages/tables";

export type RegionKind = "code" | "comment" | "string";

/** A stretch of one kind, with its delimiters. Regions follow one another without a gap. */
export interface Region {
  kind: RegionKind;
  start: number;
  end: number;
}

/**
 * A "member" is a field, a property or an enumerator. The last two kinds define no name, and only say where a line is:
 * a "declaration" is a prototype or an overload's signature, and a "scope" is a namespace, `impl` or `extension`.
 */
export type SymbolKind = "type" | "function" | "constructor" | "value" | "member" | "declaration" | "scope";

export interface CodeSymbol {
  kind: SymbolKind;
  /** Of its name. */
  start: number;
  end: number;
  /** Of all of it, from its doc comment or first annotation to the end of its body. */
  extentStart: number;
  extentEnd: number;
}

export function isDefinition({ kind }: CodeSymbol): boolean {
  return kind !== "declaration" && kind !== "scope";
}

// By the kernel's numbers for them.
const REGION_KINDS: RegionKind[] = ["code", "comment", "string"];
const SYMBOL_KINDS: SymbolKind[] = [
  "type",
  "function",
  "constructor",
  "value",
  "member",
  "declaration",
  "scope",
];
const [KIND, START, END, EXTENT_START, EXTENT_END, OWNER_START, OWNER_END] = [0, 1, 2, 3, 4, 5, 6];
const { SYMBOL_FIELDS } = layout;

/** Symbols nested deeper than this are not listed as enclosing anything. */
const MAX_NESTING = 32;
/** An enclosing name is cut here, since it is copied for each line within it. */
const MAX_NAME_LENGTH = 256;
const EMPTY = new Uint32Array(0);

/** Symbols in the order of their extents, each with the place in that order of the one around it, or -1. */
interface Nesting {
  records: Uint32Array;
  parents: Int32Array;
}

export class CodeOutline {
  private readonly table?: SyntaxTable;
  private regions?: Uint32Array;
  private structure?: { symbols: Uint32Array; imports: Uint32Array };
  private byName?: Uint32Array;
  private importOrder?: Uint32Array;
  private nesting?: Nesting;
  private allSymbols?: CodeSymbol[];

  /** The path tells apart the dialects that share a language id. */
  constructor(
    private readonly units: CodeUnits,
    language: string,
    path = "",
  ) {
    this.table = findSyntaxTable(language, path);
  }

  /** In the order of their names. It makes an object of each, which the lookups below do not. */
  get symbols(): CodeSymbol[] {
    return (this.allSymbols ??= Array.from(this.orderByName(), (record) => this.readSymbol(record)));
  }

  findRegion(offset: number): Region {
    const { table, units } = this;
    const regions = (this.regions ??= table ? findRegions(units.array, table.bytes) : EMPTY);
    if (regions.length === 0) return { kind: "code", start: 0, end: units.length };
    let low = 0;
    for (let high = regions.length; high - low > 1;) {
      const middle = (low + high) >>> 1;
      if (regions[middle] >>> 2 <= offset) low = middle;
      else high = middle;
    }
    const end = low + 1 < regions.length ? regions[low + 1] >>> 2 : units.length;
    return { kind: REGION_KINDS[regions[low] & 3], start: regions[low] >>> 2, end };
  }

  /** Whether the offset lies in an import, an include or a re-export. */
  isInImport(offset: number): boolean {
    const { imports } = this.getStructure();
    const order = (this.importOrder ??= sortRecords(imports, 2, 0));
    const last = findLastRecord(imports, order, 0, offset);
    return last >= 0 && offset < imports[order[last] + 1];
  }

  /** The symbol whose name covers the offset. */
  findSymbolAt(offset: number): CodeSymbol | undefined {
    const { symbols } = this.getStructure();
    const order = this.orderByName();
    const last = findLastRecord(symbols, order, START, offset);
    return last >= 0 && offset < symbols[order[last] + END] ? this.readSymbol(order[last]) : undefined;
  }

  /** The names of the symbols around the offset, outermost first. */
  listEnclosingNames(offset: number): string[] {
    const { symbols } = this.getStructure();
    const { records, parents } = (this.nesting ??= nestSymbols(symbols));
    const names: string[] = [];
    for (let at = findLastRecord(symbols, records, EXTENT_START, offset); at >= 0; at = parents[at]) {
      const record = records[at];
      if (offset >= symbols[record + EXTENT_END]) continue;
      names.push(this.readName(symbols[record + START], symbols[record + END]));
      if (symbols[record + OWNER_END] > 0)
        names.push(this.readName(symbols[record + OWNER_START], symbols[record + OWNER_END]));
    }
    return names.reverse();
  }

  private getStructure(): { symbols: Uint32Array; imports: Uint32Array } {
    if (this.structure) return this.structure;
    if (!this.table?.hasShapes) return (this.structure = { symbols: EMPTY, imports: EMPTY });
    const structure = findStructure(this.units.array, this.table.bytes);
    this.regions = structure.regions;
    return (this.structure = structure);
  }

  private orderByName(): Uint32Array {
    return (this.byName ??= sortRecords(this.getStructure().symbols, SYMBOL_FIELDS, START));
  }

  private readName(start: number, end: number): string {
    return this.units.slice(start, Math.min(end, start + MAX_NAME_LENGTH));
  }

  private readSymbol(record: number): CodeSymbol {
    const { symbols } = this.getStructure();
    return {
      kind: SYMBOL_KINDS[symbols[record + KIND]],
      start: symbols[record + START],
      end: symbols[record + END],
      extentStart: symbols[record + EXTENT_START],
      extentEnd: symbols[record + EXTENT_END],
    };
  }
}

/** Where each record starts, in the order of one of their fields. The kernel makes few enough to pack both in a number. */
function sortRecords(fields: Uint32Array, width: number, key: number): Uint32Array {
  const count = fields.length / width;
  const packed = new Float64Array(count);
  let isSorted = true;
  for (let index = 0; index < count; index++) {
    packed[index] = fields[index * width + key] * layout.MAX_RECORDS + index;
    if (index > 0 && packed[index] < packed[index - 1]) isSorted = false;
  }
  if (!isSorted) packed.sort();
  const order = new Uint32Array(count);
  for (let at = 0; at < count; at++) {
    const value = Math.floor(packed[at] / layout.MAX_RECORDS);
    order[at] = (packed[at] - value * layout.MAX_RECORDS) * width;
  }
  return order;
}

/** The place in `order` of the last record whose key is at most `offset`, or -1. */
function findLastRecord(fields: Uint32Array, order: Uint32Array, key: number, offset: number): number {
  let low = 0;
  for (let high = order.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (fields[order[middle] + key] <= offset) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

function nestSymbols(symbols: Uint32Array): Nesting {
  const records = sortRecords(symbols, SYMBOL_FIELDS, EXTENT_START);
  const parents = new Int32Array(records.length);
  const open = new Int32Array(MAX_NESTING);
  let depth = 0;
  let count = 0;
  for (const record of records) {
    const start = symbols[record + EXTENT_START];
    while (depth > 0 && symbols[records[open[depth - 1]] + EXTENT_END] <= start) depth--;
    if (depth === MAX_NESTING) continue;
    records[count] = record;
    parents[count] = depth > 0 ? open[depth - 1] : -1;
    open[depth++] = count++;
  }
  return { records: records.subarray(0, count), parents };
}
