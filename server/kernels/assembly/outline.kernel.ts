// Outlines source code in three passes, which a language's table drives: the lexer finds comments and strings and masks
// them, brackets are paired, and then each block's statements are matched against shapes. outline/layout.ts has the formats.
import { pairBrackets } from "./outline/brackets";
import { readBlocks } from "./outline/blocks";
import { KIND_DECLARATION, KIND_SCOPE, SYMBOL_FIELDS } from "./outline/layout";
import { allocate, clearLists, imports, regions, symbols } from "./outline/lists";
import { keepExtents } from "./outline/symbols";
import { LINE_FEED, PADDING, setLength, table, textAddress, textLength } from "./outline/text";

export { lex } from "./outline/lexer";
export { textAddress } from "./outline/text";

export function tableAddress(): usize {
  return table;
}

/** Makes room for a text, and for `spare` bytes after it. */
export function reserveText(length: i32, spare: i32): void {
  clearLists();
  allocate(length + spare + PADDING);
  setLength(length);
}

/** Turns the UTF-16 units at the offset `at` into the text's bytes from there on, with 0x80 for all beyond ASCII. */
export function narrowUnits(at: i32, count: i32): void {
  const start = textAddress() + at;
  const most = i16x8.splat(0x80);
  for (let unit = 0; unit < count; unit += 16) {
    const first = i16x8.min_u(v128.load(start + 2 * unit), most);
    const second = i16x8.min_u(v128.load(start + 2 * unit, 16), most);
    v128.store(start + unit, i8x16.narrow_i16x8_u(first, second));
  }
}

/** Follows `lex`, once. Symbols and imports come in no order. */
export function findSymbols(withExtents: bool): void {
  keepExtents(withExtents);
  pairBrackets();
  readBlocks();
}

export function regionList(): usize {
  return changetype<usize>(regions);
}

export function symbolList(): usize {
  return changetype<usize>(symbols);
}

export function importList(): usize {
  return changetype<usize>(imports);
}

/** Room for what `copyNames` writes. Names do not overlap, but some may touch. */
export function reserveNames(): usize {
  return allocate(textLength + symbols.count + PADDING);
}

/** Copies the defined names to `target`, each followed by a line feed, and returns the address after them. */
export function copyNames(target: usize): usize {
  const last = symbols.at(symbols.count);
  for (let symbol = symbols.at(0); symbol < last; symbol += 4 * SYMBOL_FIELDS) {
    if (load<i32>(symbol) == KIND_DECLARATION || load<i32>(symbol) == KIND_SCOPE) continue;
    const start = textAddress() + load<i32>(symbol, 4);
    const length = load<i32>(symbol, 8) - load<i32>(symbol, 4);
    for (let at = 0; at < length; at += 16) v128.store(target + at, v128.load(start + at));
    store<u8>(target + length, LINE_FEED);
    target += length + 1;
  }
  return target;
}
