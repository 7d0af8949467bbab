import fc from "fast-check";
import { expect, test } from "vitest";
import { findBracedDefinitions, joinBracedDefinitions } from "../../../server/kernels/definitions";
import { isAscii } from "../../../server/text/tokens";

const MACRO = /#[ \t]{0,8}define[ \t]+\w+/y;
const TYPE_KEYWORD = /(?:struct|union|enum|class) $/;
const CONTROL_WORD =
  /^(?:if|for|foreach|while|switch|catch|with|using|lock|synchronized|function|return|try)$/;
const ENDS_SIGNATURE = new Set(Buffer.from("\n;{}=("));
const MAX_PARAMETERS_LENGTH = 600;
const MAX_RETURN_TYPE_LENGTH = 80;

/** The plain twin of assembly/definitions.kernel.ts. */
function findPlainly(text, { hasMacrosAndTypes, onlyUnindented }) {
  const names = hasMacrosAndTypes ? findMacros(text) : [];
  for (let brace = text.indexOf("{"); brace >= 0; brace = text.indexOf("{", brace + 1)) {
    let end = brace;
    while (end > 0 && text.charCodeAt(end - 1) <= 0x20) end--;
    const name = functionBefore(text, end, onlyUnindented) ?? (hasMacrosAndTypes && typeBefore(text, end));
    if (name) names.push(name);
  }
  return names;
}

function findMacros(text) {
  const names = [];
  for (let at = text.indexOf("#"); at >= 0; at = text.indexOf("#", at + 1)) {
    MACRO.lastIndex = at;
    const name = MACRO.test(text) && nameEndingAt(text, MACRO.lastIndex);
    if (name) names.push(name);
  }
  return names;
}

function nameEndingAt(text, end) {
  let start = end;
  while (isNameUnit(text.charCodeAt(start - 1))) start--;
  return start < end ? [start, end] : undefined;
}

function isNameUnit(unit) {
  const letter = unit | 0x20;
  return (letter >= 0x61 && letter <= 0x7a) || (unit >= 0x30 && unit <= 0x39) || unit === 0x5f || unit > 0x7f;
}

function typeBefore(text, end) {
  const name = nameEndingAt(text, end);
  return name && TYPE_KEYWORD.test(text.slice(Math.max(0, name[0] - 7), name[0])) ? name : undefined;
}

function functionBefore(text, end, onlyUnindented) {
  let at = end - 1;
  for (let unit; (unit = text.charCodeAt(at)) !== 0x29; at--) {
    if (at < 0 || end - at > MAX_RETURN_TYPE_LENGTH || ENDS_SIGNATURE.has(unit)) return undefined;
  }
  for (let depth = 0; ; at--) {
    if (at < 0 || end - at > MAX_PARAMETERS_LENGTH) return undefined;
    const unit = text.charCodeAt(at);
    if (unit === 0x29) depth++;
    else if (unit === 0x28 && --depth === 0) break;
  }
  const name = nameEndingAt(text, at);
  if (!name || CONTROL_WORD.test(text.slice(name[0], name[1]))) return undefined;
  const lineStart = Math.max(0, at - MAX_PARAMETERS_LENGTH);
  const indent = text.charCodeAt(lineStart + text.slice(lineStart, at).lastIndexOf("\n") + 1);
  return onlyUnindented && indent <= 0x20 ? undefined : name;
}

const joinNames = (text, ranges) => ranges.map((range) => text.slice(...range)).join("\n");

const PIECES = [
  ..."(){};=#\n\t \0aZ_9$é文\u0128\u017b😀",
  ...["define", "#define ", "struct ", "union ", "enum ", "class ", "if", "try", "synchronized"],
  ...["f(", "g(x)", ") {", ")\n{", " {", "\nint "],
];

const run = fc.oneof(
  { weight: 12, arbitrary: fc.constantFrom(...PIECES) },
  fc
    .tuple(fc.constantFrom(" ", "x"), fc.constantFrom(7, 78, 592), fc.nat(8))
    .map(([piece, near, more]) => piece.repeat(near + more)),
);

test("a text defines the same names as in the plain twin, as a string or as bytes", () => {
  // The second start puts the text across the edge between two calls of the kernel.
  const starts = fc.oneof(fc.constant(0), fc.integer({ min: 32_700, max: 32_768 }));
  const syntaxes = fc.record({ hasMacrosAndTypes: fc.boolean(), onlyUnindented: fc.boolean() });
  let names = 0;
  fc.assert(
    fc.property(starts, fc.array(run, { maxLength: 50, size: "max" }), syntaxes, (start, runs, syntax) => {
      const text = "\n".repeat(start) + runs.join("");
      const expected = findPlainly(text, syntax);
      names += expected.length;
      expect(findBracedDefinitions(text, syntax)).toEqual(expected);
      if (isAscii(text))
        expect(joinBracedDefinitions(Buffer.from(text), syntax)).toBe(joinNames(text, expected));
    }),
    { seed: 1, numRuns: 5000 },
  );
  expect(names).toBeGreaterThan(1000);
});

test("a text may be larger than the kernel's memory has been", () => {
  const text = "#define A 1\nvoid f(void) {}\n".repeat(100_000);
  const syntax = { hasMacrosAndTypes: true, onlyUnindented: true };
  const expected = findPlainly(text, syntax);
  expect(findBracedDefinitions(text, syntax).join()).toBe(expected.join());
  expect(joinBracedDefinitions(Buffer.from(text), syntax)).toBe(joinNames(text, expected));
});
