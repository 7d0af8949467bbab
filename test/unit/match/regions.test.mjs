import fc from "fast-check";
import { expect, test } from "vitest";
import { QueryMatcher } from "../../../server/match/query-matcher";
import { RegexBudget } from "../../../server/match/regex/budget";
import { Subject } from "../../../server/match/views";
import { parseQuery } from "../../../server/query/parse";
import { listRanges, toDocument } from "./spans.mjs";

async function findRanges(document, query, { budget, ...options } = {}) {
  const matcher = new QueryMatcher(
    parseQuery(query, "query"),
    { caseSensitive: false, wholeWord: false, hanVariants: true, ...options },
    { regexBudget: budget ?? new RegexBudget({ lap: () => 0 }, () => {}) },
  );
  const matches = await matcher.match({ path: document.path }, new Subject(document));
  return matches ? listRanges(matches) : [];
}

test.each([
  ['a("a") /* a */ a', "a in:code", '«a»("a") /* a */ «a»'],
  ["x; // TODO", '"// TODO" in:comment', "x; «// TODO»"],
  ["x; // TODO", '"x; //" in:comment', "x; // TODO"],
  ["x; // TODO", '"x; //" in:code', "x; // TODO"],
  ["x; // TODO", '"x; //" -in:string', "«x; //» TODO"],
  ["// one\n  // two\nthree", '"one // two" in:comment', "// «one\n  // two»\nthree"],
  ["// two\nthree", '"two three" in:comment', "// two\nthree"],
  ['f("x")', 'f("x in:code', '«f("x»")'],
  ['f("x")', 'f("x in:code -in:string', 'f("x")'],
  ['f("x")', 'x") in:code', 'f("x")'],
  ['f("x")', 'x") in:string', 'f("x")'],
  ["a /* b */", '"a b"~3 in:comment', "a /* b */"],
  ['f(a, "a-z", z)', "regex:a.*z in:string", 'f(a, "«a-z»", z)'],
  ['f("az", "az")', "regex:a.*z in:string", 'f("«az»", "«az»")'],
  ['f("ａ", "b"); // c', "regex:.+ in:code", '«f(»"ａ"«, »"b"«); »// c'],
  ['f("x"); // c', "regex:f.*; -in:comment", '«f("x");» // c'],
  ['f("x", "y")', String.raw`regex:(?<=f\()".*" in:string`, 'f(«"x"», "y")'],
  ['"x"\nf("y")', 'regex:^".* in:string', '«"x"»\nf("y")'],
  ["a;\n/* b\nc */", "regex:^ in:comment", "a;\n«»/* b\n«»c */"],
  ["", "regex:^ in:code", ""],
])("in %j, %s marks %j", async (text, query, marked) => {
  const ranges = await findRanges(toDocument(text, "a.ts"), query);
  const mark = (shown, [from, to]) => `${shown.slice(0, from)}«${shown.slice(from, to)}»${shown.slice(to)}`;
  expect(ranges.reduceRight(mark, text)).toBe(marked);
});

test("a whole word holds in a pattern that is cut short", async () => {
  const document = toDocument('f("ab abc", ab)', "a.ts");
  expect(await findRanges(document, "regex:a.*b in:string")).toEqual([[3, 8]]);
  expect(await findRanges(document, "regex:a.*b in:string", { wholeWord: true })).toEqual([[3, 5]]);
});

test("a pattern finds what it would in each region alone", async () => {
  const source = fc.string({
    unit: fc.constantFrom("a", "b", "é", " ", "\n", '"', "/*", "*/", "//"),
    maxLength: 30,
    size: "max",
  });
  const pattern = fc.constantFrom("a", "a.*b", "a.*?b", ".+", "[ab]+", "a.b|b", String.raw`a[\s\S]*b`);
  const property = fc.asyncProperty(
    source,
    pattern,
    fc.constantFrom("code", "comment", "string"),
    async (text, source, kind) => {
      const document = toDocument(text, "a.c");
      const kinds = Array.from(text, (_, at) => (document.outline.findRegion(at).kind === kind ? "+" : " "));
      const expected = Array.from(kinds.join("").matchAll(/\++/g)).flatMap(({ index, 0: { length } }) =>
        Array.from(text.slice(index, index + length).matchAll(new RegExp(source, "g")), (match) => [
          index + match.index,
          index + match.index + match[0].length,
        ]),
      );
      expect(await findRanges(document, `regex:${source} in:${kind}`)).toEqual(expected);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 3000 });
});

test("a greedy pattern does not scan a long line again from each of its strings", async () => {
  const text = 'f("a");'.repeat(2000);
  let scanned = 0;
  const budget = new RegexBudget({ lap: () => 0 }, () => {});
  const scan = budget.scan.bind(budget);
  budget.scan = (...args) => {
    const match = scan(...args);
    scanned += match?.[0].length ?? 0;
    return match;
  };
  expect(await findRanges(toDocument(text, "a.ts"), "regex:a.* in:string", { budget })).toHaveLength(2000);
  expect(scanned).toBeLessThan(3 * text.length);
});

test.each(["absent in:code", "regex:absent in:code", "def:absent", "def:Wid"])(
  "%s makes no outline of a file that cannot match",
  async (query) => {
    const document = toDocument("class Widget {}", "a.ts");
    Object.defineProperty(document, "outline", { get: () => expect.unreachable() });
    expect(await findRanges(document, query)).toEqual([]);
  },
);
