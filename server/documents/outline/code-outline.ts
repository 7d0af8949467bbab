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
  records: number[];
  parents: number[];
}

export class CodeOutline {
  private readonly table?: SyntaxTable;
  private regions?: Uint32Array;
  private structure?: { symbols: Uint32Array; imports: Uint32Array };
  private byName?: number[];
  private importOrder?: number[];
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
    return (this.allSymbols ??= this.orderByName().map((record) => this.readSymbol(record)));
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

  /** Whether the offset lies in an import, an include, a re-export or the naming of its package. */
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

  /** The first symbol whose name covers the offset or lies after it. */
  findSymbolAfter(offset: number): CodeSymbol | undefined {
    const { symbols } = this.getStructure();
    const order = this.orderByName();
    const next = findLastRecord(symbols, order, END, offset) + 1;
    return next < order.length ? this.readSymbol(order[next]) : undefined;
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

  /** The innermost symbol around this one. */
  findParent({ extentStart, extentEnd, start }: CodeSymbol): CodeSymbol | undefined {
    const { symbols } = this.getStructure();
    const { records, parents } = (this.nesting ??= nestSymbols(symbols));
    for (let at = findLastRecord(symbols, records, EXTENT_START, start); at >= 0; at = parents[at]) {
      const other = this.readSymbol(records[at]);
      if (other.start !== start && other.extentStart <= extentStart && other.extentEnd >= extentEnd)
        return other;
    }
    return undefined;
  }

  /** The name of its Go receiver or its qualifier, as in `Cart::add`. */
  findOwner({ start }: CodeSymbol): string | undefined {
    const { symbols } = this.getStructure();
    const order = this.orderByName();
    const record = order[findLastRecord(symbols, order, START, start)];
    const ownerEnd = symbols[record + OWNER_END];
    return ownerEnd > 0 ? this.readName(symbols[record + OWNER_START], ownerEnd) : undefined;
  }

  /** The name of its owner, or else of its parent. */
  findContainerName(symbol: CodeSymbol): string | undefined {
    const parent = this.findParent(symbol);
    return this.findOwner(symbol) ?? (parent && this.readName(parent.start, parent.end));
  }

  private getStructure(): { symbols: Uint32Array; imports: Uint32Array } {
    if (this.structure) return this.structure;
    if (!this.table?.hasShapes) return (this.structure = { symbols: EMPTY, imports: EMPTY });
    const structure = findStructure(this.units.array, this.table.bytes);
    this.regions = structure.regions;
    return (this.structure = structure);
  }

  private orderByName(): number[] {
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

/** Where each record starts, in the order of one of their fields. They mostly come so, and then need no sorting. */
function sortRecords(fields: Uint32Array, width: number, key: number): number[] {
  const order: number[] = [];
  let isSorted = true;
  for (let record = 0; record < fields.length; record += width) {
    if (record > 0 && fields[record + key] < fields[record - width + key]) isSorted = false;
    order.push(record);
  }
  // An array's sort merges the runs that are in order already.
  return isSorted ? order : order.sort((left, right) => fields[left + key] - fields[right + key]);
}

/** The place in `order` of the last record whose key is at most `offset`, or -1. */
function findLastRecord(fields: Uint32Array, order: number[], key: number, offset: number): number {
  let low = 0;
  for (let high = order.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (fields[order[middle] + key] <= offset) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

function nestSymbols(symbols: Uint32Array): Nesting {
  const records: number[] = [];
  const parents: number[] = [];
  const open: number[] = [];
  for (const record of sortRecords(symbols, SYMBOL_FIELDS, EXTENT_START)) {
    const start = symbols[record + EXTENT_START];
    while (open.length > 0 && symbols[records[open[open.length - 1]] + EXTENT_END] <= start) open.pop();
    if (open.length === MAX_NESTING) continue;
    parents.push(open.length > 0 ? open[open.length - 1] : -1);
    open.push(records.push(record) - 1);
  }
  return { records, parents };
}
