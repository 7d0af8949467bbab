import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { isDefinition } from "../../../../server/documents/outline/code-outline";
import { joinDefinedNames } from "../../../../server/documents/outline/definitions";
import { LANGUAGE_IDS } from "../../../../server/documents/languages";
import { findSyntaxTable } from "../../../../server/documents/outline/languages/tables";
import { createDocument, describeSymbols, listRegions } from "./outlining.mjs";
import { REGION_CASES } from "./region-cases.mjs";
import { SYMBOL_CASES } from "./symbol-cases.mjs";

const MARKS = { code: ["", ""], comment: ["‹", "›"], string: ["«", "»"] };
const unmark = (marked) => marked.replace(/[‹›«»]/g, "");

test("every language's table compiles", () => {
  expect(LANGUAGE_IDS.filter((id) => findSyntaxTable(id, "")?.hasShapes).length).toBeGreaterThan(30);
});

test.each(REGION_CASES)("the comments and strings of %s", (path, marked) => {
  const document = createDocument(path, unmark(marked));
  const found = listRegions(document).map(({ kind, start, end }) =>
    MARKS[kind].join(document.text.slice(start, end)),
  );
  expect(found.join("")).toBe(marked);
});

describe.each(SYMBOL_CASES)("the symbols of %s", (path, source, symbols) => {
  test.each(["\n", "\r\n", "\r"])("with %j between lines", (lineEnd) => {
    expect(describeSymbols(createDocument(path, source.replaceAll("\n", lineEnd)))).toEqual(symbols);
  });
});

test.each([
  ["A.java", "class Cart {\n  /** ¦ */\n  @Deprecated\n  void add() {}\n}", "Cart add"],
  ["A.java", "class Cart {\n  // ¦\n\n  void add() {}\n}", "Cart"],
  ["A.java", "class Cart {\n  int size; // ¦\n  void add() {}\n}", "Cart size"],
  ["A.java", 'class Cart {\n  @Named("¦")\n  void add() {}\n}', "Cart add"],
  ["A.java", "class Cart {}\n// ¦", ""],
  ["a.go", "// ¦\n// More.\nfunc (c *Cart) Add() {}", "Cart Add"],
  ["a.go", "const (\n\tA = 1\n\t// ¦\n\tB = 2\n)", "B"],
  ["a.rs", "impl Bag for Cart {\n  /// ¦\n  #[inline]\n  fn add() {}\n}", "Cart add"],
  ["a.cpp", "void Cart::add() {\n  // ¦\n}", "Cart add"],
  ["a.c", "/* ¦ */\ntypedef struct {\n  int a;\n} ring_t;", "ring_t"],
  ["a.py", 'class Cart:\n    """¦"""\n    def add(self): pass', "Cart"],
  ["a.py", 'class Cart:\n    def add(self):\n        """¦"""\n\n    def drop(self): pass', "Cart add"],
  ["a.py", "def add():\n    pass\n    # ¦\n\ndef drop(): pass", "add"],
  ["a.py", "def add():\n    pass\n# ¦\n@cached\ndef drop(): pass", "drop"],
  ["a.py", 'def add():\n    a = """\ntext\n"""\n    b = "¦"', "add"],
  ["a.ts", 'class Cart {\n  @Input("¦")\n  size = 0\n}', "Cart size"],
  ["a.rb", "class Cart\n  def add\n  end\n  # ¦\n\nend", "Cart"],
  ["a.ex", 'defmodule Cart do\n  @doc "¦"\n  @spec add() :: nil\n  def add(), do: nil\nend', "Cart add"],
])("in %s, the mark in %j lies within %j", (path, source, names) => {
  expect(createDocument(path, source).outline.listEnclosingNames(source.indexOf("¦")).join(" ")).toBe(names);
});

test.each([
  [
    "a.ts",
    'import {\n  type Yes,\n} from "Yes"\nexport { Yes } from "a"\nconst { Yes } = require("a")\nimport("No")\nexport const No = 1',
  ],
  ["a.py", "from a import (\n  Yes,\n)\ndef f():\n  import Yes\n  No()"],
  ["a.go", '// No.\npackage Yes\nimport (\n\t"Yes"\n)\nvar a = No'],
  ["a.rs", "pub use a::{\n  Yes,\n};\nfn f() { use Yes; No(); }"],
  ["a.c", '#include "Yes.h"\n#define A No'],
  ["A.java", "package Yes;\nimport static a.Yes;\nclass A extends No {}"],
  ["a.kt", "package a.Yes\nimport Yes\nval a = No"],
  ["a.cs", "using Yes;\nclass A { void F() { using (No) {} } }"],
  ["a.php", "<?php use A\\Yes; require_once 'Yes'; class A { use No; }"],
  ["a.rb", 'require "Yes"\nNo.call'],
])("the imports of %s", (path, source) => {
  const { outline } = createDocument(path, source);
  const words = [...source.matchAll(/Yes|No/g)];
  expect(words.map(({ index }) => (outline.isInImport(index) ? "Yes" : "No"))).toEqual(
    words.map(([word]) => word),
  );
});

test("a symbol is found at each offset of its name, and nowhere else", () => {
  const { outline } = createDocument("a.go", "func Add() {}");
  const add = { kind: "function", start: 5, end: 8, extentStart: 0, extentEnd: 13 };
  expect([4, 5, 7, 8].map((offset) => outline.findSymbolAt(offset))).toEqual([
    undefined,
    add,
    add,
    undefined,
  ]);
});

test.each([
  ["a.c", "void a(void) {\n  if (x) {\n}\nvoid b(void) {}", "function a, function b"],
  ["a.c", "void a(void) {\n  }\n  int local;\n}\nvoid b(void) {}", "function a, function b"],
  ["a.go", "func a() {\n\tcall(1,\n}\nfunc b() {}", "function a, function b"],
  [
    "A.java",
    "class A {\n  void a() {\n    if (x) {\n  }\n  void b() {}\n}",
    "type A, function A.a, function A.b",
  ],
  ["a.py", "def a():\n    call(1,\ndef b(): pass", "function a, function b"],
  ["a.ts", 'const a = "open\nfunction b() {}', "value a, function b"],
])("a fault in %s, %j, spoils nothing after it", (path, source, symbols) => {
  expect(describeSymbols(createDocument(path, source)).join(", ")).toBe(symbols);
});

test.each([
  ["a.swift", 'func == () {}\nfunc """ a ()', "function =="],
  ["a.swift", "func == () {}\nfunc { a } ()", "function =="],
  ["a.scala", 'def ++(a: Int) = 1\ndef "b"(a: Int) = 1', "function ++"],
  ["a.rb", 'def []=(a)\nend\ndef "b"(a)\nend', "function []="],
])("in %s, %j, no string or block is taken for an operator's name", (path, source, symbols) => {
  expect(describeSymbols(createDocument(path, source)).join(", ")).toBe(symbols);
});

test("the index gets the quoted words of a name in backticks", () => {
  const document = createDocument("a.kt", Buffer.from('fun `says "paid" once`() {}'));
  expect(joinDefinedNames(document, document.language)).toBe('says "paid" once');
});

const SOURCES = [...SYMBOL_CASES, ...REGION_CASES.map(([path, marked]) => [path, unmark(marked)])];
const insertion = fc.constantFrom(
  ..."(){}[]<>\"'`/\\#;,\n\r\0 *$=中",
  "/*",
  "${",
  '"""',
  "<<A\n",
  "\n#else\n",
  "",
);
const damaged = fc
  .tuple(
    fc.constantFrom(...SOURCES),
    fc.array(fc.tuple(fc.nat(), fc.nat(12), insertion), { maxLength: 6 }),
    fc.option(fc.nat()),
  )
  .map(([[path, source], edits, cut]) => {
    for (const [place, removed, inserted] of edits) {
      const at = place % (source.length + 1);
      source = source.slice(0, at) + inserted + source.slice(at + removed);
    }
    return [path, cut === null ? source : source.slice(0, cut % (source.length + 1))];
  });

test("after any edits and any cut, the outline is well formed, and the index gets its names", () => {
  fc.assert(
    fc.property(damaged, ([path, text]) => {
      const document = createDocument(path, text);
      const regions = listRegions(document);
      expect(regions.map(({ start }) => start)).toEqual([0, ...regions.map(({ end }) => end)].slice(0, -1));
      expect(regions.at(-1)?.end ?? 0).toBe(text.length);

      const { outline } = document;
      for (const [index, symbol] of outline.symbols.entries()) {
        const offsets = [
          0,
          symbol.extentStart,
          symbol.start,
          symbol.end - 1,
          symbol.extentEnd - 1,
          text.length - 1,
        ];
        expect(offsets).toEqual(offsets.toSorted((left, right) => left - right));
        expect(symbol.start).toBeGreaterThan(outline.symbols[index - 1]?.start ?? -1);
        expect(outline.findSymbolAt(symbol.start)).toEqual(symbol);
        expect(outline.findRegion(symbol.start).kind).not.toBe("comment");
      }
      const names = outline.symbols.filter(isDefinition).map(({ start, end }) => text.slice(start, end));
      const stored = createDocument(path, Buffer.byteLength(text) === text.length ? Buffer.from(text) : text);
      const listWords = (joined) => joined.match(/\w+/g)?.sort();
      expect(listWords(joinDefinedNames(stored, stored.language))).toEqual(listWords(names.join("\n")));
    }),
    { numRuns: 3000 },
  );
});

// Each would take minutes if it made the work quadratic.
const UNITS = [
  "{",
  "(",
  "}",
  "a<",
  "a ",
  "a,",
  "a=",
  "/[",
  "`${",
  '"',
  "/*",
  "// a\n",
  "<<A\n",
  "#if\n",
  "a: |\n",
  "<a>",
  " ",
  "@a ",
  "class A{",
  "def a():\n ",
  "int a(b) c;",
  '"""a"""\n',
  "/**/",
];

test.each(["a.c", "A.java", "a.tsx", "a.py", "a.rb", "a.rs", "a.sh", "a.vue", "a.yaml", "a.hs"])(
  "%s takes linear time on any repetition",
  (path) => {
    for (const unit of UNITS) {
      const { outline } = createDocument(path, Buffer.alloc(1 << 20, unit));
      const before = process.cpuUsage();
      expect(outline.listEnclosingNames(1 << 19).length).toBeLessThanOrEqual(64);
      expect(outline.findRegion((1 << 20) - 1).end).toBe(1 << 20);
      expect(process.cpuUsage(before).user / 1000, JSON.stringify(unit)).toBeLessThan(3000);
    }
  },
);

test("brackets that all end before a long blank take linear time", () => {
  const { outline } = createDocument("a.cpp", "class A{".repeat(100_000) + " ".repeat(1 << 20));
  const before = process.cpuUsage();
  expect(outline.symbols).toHaveLength(100_000);
  expect(process.cpuUsage(before).user / 1000).toBeLessThan(3000);
});

test("offsets hold in a long text beyond ASCII", () => {
  const text = `${"// 说明😀\n\n".repeat(20_000)}func 结算() {}`;
  const { symbols } = createDocument("a.go", text).outline;
  expect(symbols.map(({ start, end }) => text.slice(start, end))).toEqual(["结算"]);
});
