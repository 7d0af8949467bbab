import fc from "fast-check";
import { expect, test } from "vitest";
import { describeJava } from "../../../server/documents/outline/languages/java-family";
import { describePhp, describeXml } from "../../../server/documents/outline/languages/markup";
import { describeSwift } from "../../../server/documents/outline/languages/keyword-family";
import { Lexicon } from "../../../server/documents/outline/syntax/spans";
import { compileSyntax } from "../../../server/documents/outline/syntax/syntax";
import { findRegions, findStructure, layout } from "../../../server/kernels/outline";

const toUnits = (text) =>
  Buffer.byteLength(text) === text.length
    ? Buffer.from(text)
    : Uint16Array.from(text.split(""), (unit) => unit.charCodeAt(0));

/** The plain twin of assembly/outline/lexer.ts, for rules without a condition. Gives each unit's kind of region. */
function lexPlainly(text, first) {
  const kinds = [];
  const stack = [first];
  const characterAt = (at) => (at < 0 ? "\n" : (text[at] ?? "\0").replace(/[^\0-\x7f]/, "z"));
  const endSegment = (end) => {
    while (kinds.length < end) kinds.push(stack.at(-1).region);
  };
  for (let at = 0; at < text.length;) {
    const fits = ({ text: delimiter, after, before }) =>
      text.startsWith(delimiter, at) &&
      (after?.test(characterAt(at - 1)) ?? true) &&
      (before?.test(characterAt(at + delimiter.length)) ?? true);
    const rule = stack.at(-1).listRules().find(fits);
    if (rule && rule.action !== layout.ACTION_SKIP) {
      endSegment(at + (rule.boundary ?? 0));
      if (rule.action !== layout.ACTION_PUSH) stack.pop();
      if (rule.action !== layout.ACTION_POP) stack.push(rule.target);
    }
    at += rule ? (rule.advance ?? rule.text.length) : 1;
  }
  endSegment(text.length);
  return kinds;
}

const SOURCE_PIECES = [..."\"'\\/*#()\n\r a中", "//", "/*", "*/", '"""', "\\(", "x".repeat(15)];

test.each([
  ["Java", describeJava, SOURCE_PIECES],
  ["Swift", describeSwift, SOURCE_PIECES],
  ["PHP", describePhp, [...SOURCE_PIECES, "<?php", "?>", "["]],
  [
    "XML",
    describeXml,
    ["<a", ">", '="', "='", 'a"', "a'", "<!--", "-->", "<![CDATA[", "]]>", "中", "x".repeat(15)],
  ],
])("the lexer finds the regions of %s that its plain twin does", (_, describe, pieces) => {
  const { mode } = describe();
  const table = compileSyntax({ mode });
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 60, size: "max" }), (chosen) => {
      const text = chosen.join("");
      const kinds = new Array(text.length);
      for (const region of findRegions(toUnits(text), table)) kinds.fill(region & 3, region >>> 2);
      expect(kinds).toEqual(lexPlainly(text, mode));
    }),
    { numRuns: 500 },
  );
});

/** A shape, and as its plain twin a regular expression over one character for each token. */
const { pattern } = fc.letrec((tie) => ({
  item: fc.oneof(
    { maxDepth: 2 },
    fc
      .tuple(
        fc.constantFrom(["a", "a"], ["b|c", "[bc]"], ["^a", "[^a]"], ["()", "\\("], ["=", "="]),
        fc.constantFrom("", "?", "*", "+", "*?"),
      )
      .map(([[shape, regex], quantifier]) => [shape + quantifier, regex + quantifier]),
    fc.constantFrom(["...", ".*?"], ["peek:a", "(?=a)"], ["END", "$"]),
    fc
      .tuple(tie("pattern"), tie("pattern"))
      .map(([left, right]) => [`( ${left[0]} | ${right[0]} )`, `(?:${left[1]}|${right[1]})`]),
  ),
  pattern: fc
    .array(tie("item"), { maxLength: 2 })
    .map((items) => [items.map(([shape]) => shape).join(" "), items.map(([, regex]) => regex).join("")]),
}));

test("a shape takes the name that a regular expression does", () => {
  const { code: mode } = new Lexicon([]);
  const statements = fc.array(fc.array(fc.constantFrom(..."abcd(="), { maxLength: 7 }), {
    minLength: 20,
    maxLength: 20,
  });
  fc.assert(
    fc.property(pattern, pattern, statements, (before, after, allTokens) => {
      const shape = `${before[0]} value:NAME ${after[0]}`;
      const table = compileSyntax({ mode, grammar: { statements: "braces", contexts: { file: [shape] } } });
      const twin = new RegExp(`^(${before[1]})[a-d]${after[1]}`);
      for (const tokens of allTokens) {
        const text = tokens.map((token) => (token === "(" ? "(a) " : token.padEnd(4))).join("");
        const { symbols } = findStructure(Buffer.from(text), table);
        expect(symbols.length > 0 ? symbols[1] / 4 : undefined).toBe(twin.exec(tokens.join(""))?.[1].length);
      }
    }),
    { numRuns: 300 },
  );
});
