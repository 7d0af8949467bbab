import fc from "fast-check";
import { expect, test } from "vitest";
import { parseQuery } from "../../../../server/query/parse.ts";
import { regexToIndexQuery } from "../../../../server/query/regex/to-index-query.ts";
import { foldCharacters, FULL_FOLDING } from "../../../../server/text/fold.ts";

function toIndexQuery(pattern) {
  const { source, flags } = parseQuery(pattern, "regex").root;
  return regexToIndexQuery(source, flags);
}

function show(indexQuery) {
  return indexQuery.children
    ? `(${indexQuery.children.map(show).join(` ${indexQuery.kind} `)})`
    : (indexQuery.text ?? indexQuery.kind);
}

function matches(text, indexQuery) {
  if (indexQuery.kind === "and") return indexQuery.children.every((child) => matches(text, child));
  if (indexQuery.kind === "or") return indexQuery.children.some((child) => matches(text, child));
  const folded = (piece) => foldCharacters(piece, FULL_FOLDING);
  return indexQuery.kind === "everything" || folded(text).includes(folded(indexQuery.text));
}

test.each([
  [String.raw`\bstruct\s+task_\w+`, "(struct and task_)"],
  [String.raw`订单\d+`, "订单"],
  ["(?i)^hello$", "hello"],
  ["colou?rs?", "(color or colour)"],
  ["k[mz]alloc", "(kmalloc or kzalloc)"],
  ["(beta)?gamma|nothing", "(gamma or nothing)"],
  ["(get|set)Name.*x", "(getName or setName)"],
  ["foo(ba)+r", "(fooba and bar)"],
  ["(one.*two|three)", "((one and two) or three)"],
  [String.raw`foo\nbar`, "(foo and bar)"],
  ["a.b", "(a and b)"],
  ["foo(?!bar)", "foo"],
  ["foo|.", "everything"],
  ["(foo)*", "everything"],
])("/%s/ needs %s", (pattern, indexQuery) => {
  expect(show(toIndexQuery(pattern))).toBe(indexQuery);
});

test("a text that a pattern matches always meets its need", () => {
  const { pattern } = fc.letrec((tie) => ({
    atom: fc.oneof(
      { depthSize: "small", maxDepth: 3 },
      fc.constantFrom("a", "b", "ab", "aba", "K", "ß", "網", "[ab]", "[a-c]", "[^a]", ".", " ", "\\n", "\\w"),
      tie("pattern").map((inner) => `(${inner})`),
    ),
    part: fc.oneof(
      fc
        .tuple(tie("atom"), fc.constantFrom("", "", "", "?", "*", "+", "{2}", "{1,2}", "{2,}"))
        .map((part) => part.join("")),
      fc.constantFrom("^", "$", "\\b", "(?=a)", "(?<!b)", "(?!ab)", "(?i)"),
    ),
    pattern: fc
      .array(fc.array(tie("part"), { minLength: 1, maxLength: 4 }), { minLength: 1, maxLength: 2 })
      .map((choices) => choices.map((parts) => parts.join("")).join("|")),
  }));
  const text = fc.string({
    unit: fc.constantFrom("a", "b", "ab", "A", "c", "\u212a", "ẞ", "網", " ", "\r\n"),
    maxLength: 6,
  });
  let narrowed = 0;
  const property = fc.property(
    pattern,
    fc.array(text, { minLength: 20, maxLength: 20 }),
    (written, texts) => {
      const { source, flags } = parseQuery(written, "regex").root;
      const indexQuery = regexToIndexQuery(source, flags);
      const expression = new RegExp(source, `${flags}i`);
      const matching = texts.filter((one) => expression.test(one));
      if (indexQuery.kind !== "everything") narrowed += matching.length;
      expect(matching.filter((one) => !matches(one, indexQuery))).toEqual([]);
    },
  );
  fc.assert(property, { seed: 5, numRuns: 700 });
  expect(narrowed).toBeGreaterThan(200);
});
