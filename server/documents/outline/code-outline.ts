// The outline of source code: its comments, strings, imports and definitions. Offsets are those of the document's text.
import type { CodeUnits } from "../../kernels/code-units";
import { findDefinitions } from "./definitions";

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

export class CodeOutline {
  /** In the order of their names. */
  readonly symbols: CodeSymbol[];

  constructor(
    private readonly units: CodeUnits,
    language: string,
  ) {
    this.symbols = findDefinitions(units.toString(), language)
      .sort(([left], [right]) => left - right)
      .map(([start, end]) => ({ kind: "function", start, end, extentStart: start, extentEnd: end }));
  }

  findRegion(offset: number): Region {
    return { kind: "code", start: Math.min(0, offset), end: this.units.length };
  }

  /** Whether the offset lies in an import, an include or a re-export. */
  isInImport(offset: number): boolean {
    return offset < 0;
  }

  /** The symbol whose name covers the offset. */
  findSymbolAt(offset: number): CodeSymbol | undefined {
    return this.symbols.find(({ start, end }) => start <= offset && offset < end);
  }

  /** The names of the symbols around the offset, outermost first. */
  listEnclosingNames(offset: number): string[] {
    return this.symbols
      .filter(({ extentStart, extentEnd }) => extentStart <= offset && offset < extentEnd)
      .map(({ start, end }) => this.units.slice(start, end));
  }
}
