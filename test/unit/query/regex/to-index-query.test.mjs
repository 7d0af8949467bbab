import fc from "fast-check";
import { expect, test } from "vitest";
import { parseQuery } from "../../../../server/query/parse.ts";
import { regexToIndexQuery } from "../../../../server/query/regex/to-index-query.ts";
import { foldCharacters, FULL_FOLDING } from "../../../../server/text/fold.ts";

function needOf(pattern) {
  const { source, flags } = parseQuery(pattern, "regex").root;
  return regexToIndexQuery(source, flags);
}

function show(need) {
  return need.children ? `(${need.children.map(show).join(` ${need.kind} `)})` : (need.text ?? need.kind);
}

function meets(text, need) {
  if (need.kind === "and") return need.children.every((child) => meets(text, child));
  if (need.kind === "or") return need.children.some((child) => meets(text, child));
  const folded = (piece) => foldCharacters(piece, FULL_FOLDING);
  return need.kind === "everything" || folded(text).includes(folded(need.text));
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
])("/%s/ needs %s", (pattern, need) => {
  expect(show(needOf(pattern))).toBe(need);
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
      const need = regexToIndexQuery(source, flags);
      const expression = new RegExp(source, `${flags}i`);
      const matching = texts.filter((one) => expression.test(one));
      if (need.kind !== "everything") narrowed += matching.length;
      expect(matching.filter((one) => !meets(one, need))).toEqual([]);
    },
  );
  fc.assert(property, { seed: 5, numRuns: 700 });
  expect(narrowed).toBeGreaterThan(200);
});
