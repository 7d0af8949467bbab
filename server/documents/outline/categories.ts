// What an editor calls a definition. The outline has one kind for all types and one for all functions; the words around
// a name, and the symbol around it, tell the rest.
import type { Document } from "../document";
import type { CodeSymbol } from "./code-outline";

export type SymbolCategory =
  | "module"
  | "class"
  | "interface"
  | "struct"
  | "enum"
  | "enumerator"
  | "function"
  | "method"
  | "constructor"
  | "constant"
  | "variable"
  | "field";

/** How far from a name its keyword is looked for. */
const MAX_KEYWORD_DISTANCE = 80;

const TYPE_KEYWORDS = new Map<string, SymbolCategory>([
  ["module", "module"],
  ["mod", "module"],
  ["defmodule", "module"],
  ["namespace", "module"],
  ["package", "module"],
  ["interface", "interface"],
  ["trait", "interface"],
  ["protocol", "interface"],
  ["defprotocol", "interface"],
  ["struct", "struct"],
  ["structure", "struct"],
  ["union", "struct"],
  ["enum", "enum"],
]);
/** The word before a name, or before the `class` of `enum class Color`. */
const KEYWORD_BEFORE = /\b(enum(?=\s+(?:class|struct)\s+$)|[a-z]+(?=\s+$))/i;
/** As in Go's `type Cart[T any] struct` and Zig's `const Cart = struct`. */
const KEYWORD_AFTER = /^(?:\[.*\])? +(?:= *)?(struct|interface|enum|union)\b/;
/** For `typedef struct { … } Cart`. */
const TYPEDEF = /\btypedef\s+(struct|enum|union)\b/;
/** In `const char *name`, it is not the name that is constant. */
const CONSTANT_KEYWORD = /\b(?:const|constexpr|define)\s[^*]*$/;
/** A member with no type before it, and no named one around it, is in an anonymous enum. */
const LIST_ITEM_START = /(?:^|[{,])\s*$/;
const CAPITALS = /^[A-Z][A-Z\d_]+$/;

export function categorizeDefinition(document: Document, symbol: CodeSymbol): SymbolCategory {
  const { units, outline } = document;
  if (symbol.kind === "constructor") return "constructor";
  if (symbol.kind === "type") return categorizeType(document, symbol);
  const parent = outline.findParent(symbol);
  const around =
    parent?.kind === "type" || parent?.kind === "scope" ? categorizeType(document, parent) : "module";
  if (symbol.kind === "function")
    return around === "module" && outline.findOwner(symbol) === undefined ? "function" : "method";
  const before = readBefore(document, symbol);
  const isInCapitals = CAPITALS.test(units.slice(symbol.start, symbol.end));
  if (symbol.kind === "value") return isInCapitals || CONSTANT_KEYWORD.test(before) ? "constant" : "variable";
  if (around === "enum" || (!parent && LIST_ITEM_START.test(before))) return "enumerator";
  return isInCapitals ? "constant" : "field";
}

/** Also for a scope: a namespace is a module, and an `impl` stands for its class. */
function categorizeType(document: Document, symbol: CodeSymbol): SymbolCategory {
  const { units } = document;
  const before = readBefore(document, symbol);
  const after = units.slice(symbol.end, Math.min(units.length, symbol.end + MAX_KEYWORD_DISTANCE));
  const keywords = [
    KEYWORD_BEFORE.exec(before),
    KEYWORD_AFTER.exec(after),
    before.includes("}") ? TYPEDEF.exec(units.slice(symbol.extentStart, symbol.start)) : null,
  ];
  return keywords.map((found) => found && TYPE_KEYWORDS.get(found[1].toLowerCase())).find(Boolean) ?? "class";
}

/** What its line and its statement have before a name. */
function readBefore({ units }: Document, { start }: CodeSymbol): string {
  return units.slice(Math.max(0, start - MAX_KEYWORD_DISTANCE), start).replace(/^.*[\r\n;]/s, "");
}
