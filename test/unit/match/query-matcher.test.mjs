import fc from "fast-check";
import { expect, test } from "vitest";
import { QueryMatcher } from "../../../server/match/query-matcher";
import { RegexBudget } from "../../../server/match/regex/budget";
import { Subject } from "../../../server/match/views";
import { parseQuery } from "../../../server/query/parse";
import { listRanges, toDocument } from "./spans.mjs";

const WORDS = ["防火墙", "配置", "哈哈哈"];
/** Cuts at the longest known word, and refuses a run that it was not told of, as the one on a thread does. */
function createSegmenter() {
  const prepared = new Set();
  return {
    prepare: async (runs) => runs.forEach((run) => prepared.add(run)),
    cut: (run) => (expect(prepared).toContain(run), run.match(new RegExp(`${WORDS.join("|")}|.`, "gu"))),
  };
}

async function match(text, query, { mode = "query", path = "a.md", ...options } = {}) {
  const matcher = new QueryMatcher(
    parseQuery(query, mode),
    { caseSensitive: false, wholeWord: false, hanVariants: true, ...options },
    { segmenter: createSegmenter(), regexBudget: new RegexBudget({ lap: () => 0 }, () => {}) },
  );
  const subject = new Subject(toDocument(text, path));
  return { matches: await matcher.match({ path }, subject), matcher, subject };
}

async function mark(text, ...rest) {
  const { matches } = await match(text, ...rest);
  return (
    matches &&
    listRanges(matches).reduceRight(
      (shown, [from, to]) => `${shown.slice(0, from)}[${shown.slice(from, to)}]${shown.slice(to)}`,
      text,
    )
  );
}

const WHOLE = { wholeWord: true };
const WHOLE_REGEX = { wholeWord: true, mode: "regex" };

test.each([
  ["10.0.0.0", "0.0.0", WHOLE, "10.[0.0.0]"],
  ["１0.0.0.０ é", "0.0.0", WHOLE, "１0.[0.0.０] é"],
  ["ba a a", '"a a"', WHOLE, "ba [a a]"],
  ["static xvoid, static void", '"static void"~0', WHOLE, "static xvoid, [static] [void]"],
  ["foobar foo foob", "foo|foobar", WHOLE_REGEX, "[foobar] [foo] foob"],
  ["é foobar", "foo|foobar", WHOLE_REGEX, "é [foobar]"],
  ["ab.cd.e1", "[a-z.]+", WHOLE_REGEX, "[ab.cd.]e1"],
  ["防火墙配置", "防火|防火墙", WHOLE_REGEX, "[防火墙]配置"],
  ["防火墙配置", "防火墙配?", WHOLE_REGEX, "[防火墙]配置"],
  ["防火墙", "防火", WHOLE, undefined],
  ["哈哈哈哈哈", "哈哈", WHOLE, "哈哈哈[哈哈]"],
  ["a\r\nb\nb", "\nb", { mode: "literal" }, "a[\r\nb][\nb]"],
  ["ﬀ…x", "f", {}, "[ﬀ]…x"],
  ["a b\na\nb a", "a b same:line", {}, "[a] [b]\na\n[b] [a]"],
  ["a b\na", "a -b same:line", {}, "a b\n[a]"],
  ["x", "alpha OR ext:md same:line", {}, "x"],
  ["b\nb", "(alpha OR ext:md) -b same:line", {}, undefined],
  ["b\nx", "(alpha OR ext:md) -b same:line", {}, "b\nx"],
  ["a\n# H\na\nb\n# I\nb", "a b same:section", {}, "a\n# H\n[a]\n[b]\n# I\nb"],
  ["a\n# a\na", "heading:a", {}, "a\n# [a]\na"],
  ["😀b\r\n\r\nc\n", "x*", { mode: "regex" }, "[]😀b\r\n[]\r\n[]c\n"],
  ["xab\nax", "x*", { mode: "regex" }, "[x]ab\n[]a[x]"],
  ["a\nb", "$", { mode: "regex" }, "a[]\nb[]"],
  ["", "^", { mode: "regex" }, undefined],
])("in %j, %j with %j", async (text, query, options, expected) => {
  expect(await mark(text, query, options)).toBe(expected);
});

test("a match's groups are those of the alternative that made it", async () => {
  const { matches, matcher, subject } = await match("防火墙配置", "(防火)|(防火墙)", WHOLE_REGEX);
  expect(matcher.findGroups(subject, matches.walk())).toEqual(["", "防火墙"]);
});

test.each(["a", "regex:a", '"a b"~1', "a b same:line", "ab~", "a*"])(
  "two cursors see the same matches of %s, far past those that are remembered",
  async (query) => {
    const { matches } = await match("a b\n".repeat(20_000), query);
    const [ahead, behind] = [matches.walk(), matches.walk()];
    const ranges = listRanges(matches);
    expect(ranges.length).toBeGreaterThanOrEqual(20_000);
    ahead.advance();
    const inTurns = ranges.map(() => {
      const range = [behind.start, behind.end];
      for (const cursor of [ahead, behind]) cursor.advance();
      return range;
    });
    expect(inTurns.join()).toBe(ranges.join());
  },
);

test("a regex finds what its plain expression finds, whichever lines the probes pass over", async () => {
  const atom = fc.constantFrom(
    ..."abk1.",
    "é",
    "[ab]",
    "[^a]",
    "\\d",
    "\\w",
    "\\s",
    "\\p{Lu}",
    "(ab|1)",
    "(a|b)",
    "(?:a1?b)",
  );
  const repeated = fc
    .tuple(atom, fc.constantFrom("", "", "", "?", "+", "*", "{2}", "{1,3}"))
    .map((parts) => parts.join(""));
  const other = fc.constantFrom("|", "^", "$", "\\b", "(?=a)", "(?<!b)", "(?:(.)\\1)", "\\n");
  const patterns = fc.array(fc.oneof({ arbitrary: repeated, weight: 4 }, { arbitrary: other, weight: 1 }), {
    minLength: 1,
    maxLength: 5,
  });
  const ascii = [..."aabbAk1 ", "\n", "\r\n", `\n${"-".repeat(300)}\n`];
  const texts = fc.oneof(
    ...[ascii, [...ascii, ..."é\u212a😀"]].map((units) =>
      fc.string({ unit: fc.constantFrom(...units), maxLength: 60, size: "max" }),
    ),
  );
  const property = fc.asyncProperty(patterns, texts, fc.boolean(), async (parts, text, caseSensitive) => {
    const { source, flags } = parseQuery(parts.join(""), "regex").root;
    const plain = Array.from(
      text.matchAll(new RegExp(source, `${flags}g${caseSensitive ? "" : "i"}`)),
      ({ index, 0: all }) => [index, index + all.length],
    );
    const { matches } = await match(text, parts.join(""), { mode: "regex", caseSensitive });
    const isFilled = ([start, end]) => end > start;
    expect((matches ? listRanges(matches) : []).filter(isFilled)).toEqual(plain.filter(isFilled));
  });
  await fc.assert(property, { seed: 1, numRuns: 1500 });
});
