import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Subject } from "../../../../server/match/views";
import { FoundLines } from "../../../../server/search/lines/found-lines";
import { buildHitLines } from "../../../../server/search/lines/hit-lines";
import { LineChooser } from "../../../../server/search/lines/line-chooser";
import { LIMITS } from "../../../../shared/limits";
import { toDocument, toMatches } from "../../match/spans.mjs";

const DEFAULTS = {
  maxLines: 5,
  contextBefore: 0,
  contextAfter: 0,
  previewLength: 200,
  previewKeepsLineStart: false,
};
const chooser = new LineChooser(Array(3).fill({ weight: 1 }));

function showLines(text, spans, given) {
  const document = toDocument(text);
  const matches = toMatches(spans);
  let cuts = 0;
  const options = { ...DEFAULTS, onCut: () => cuts++, ...given };
  const { lineCount, chosen } = chooser.choose(document, matches, options.maxLines);
  const lines = [
    ...buildHitLines(
      new Subject(document),
      new FoundLines(document.units, matches, options, chosen),
      options,
    ),
  ];
  return { lines, lineCount, cuts };
}

/** Each pattern is one term. */
function search(text, patterns, options) {
  const spans = patterns.flatMap((pattern, term) =>
    Array.from(text.matchAll(new RegExp(pattern, "gm")), ({ index, 0: match }) => ({
      start: index,
      end: index + match.length,
      term,
    })),
  );
  spans.sort((a, b) => a.start - b.start);
  return showLines(text, spans, options);
}

test.each([
  ["overlaps merge", "abcd", ["abc", "b", "cd"], "0:0-4"],
  ["neighbours stay apart", "abab", ["ab"], "0:0-2 0:2-4"],
  ["any line end counts", "a\r\r\nb\nxa", ["a"], "0:0-1 3:1-2"],
  ["a match across lines is on each", "xa\r\n\r\nbx", ["a\\s+b"], "0:1-2 1:0-0 2:0-1"],
  ["a matched line break does not reach the next line", "a\nb", ["a\\n"], "0:0-1"],
  ["an empty match has a range", "a\nb", ["^"], "0:0-0 1:0-0"],
  ["an empty match is absorbed by one that it touches", "ab", ["^", "ab", "$"], "0:0-2"],
])("%s", (_, text, patterns, expected) => {
  const { lines } = search(text, patterns);
  expect(
    lines.flatMap(({ line, ranges }) => ranges.map((range) => `${line}:${range.join("-")}`)).join(" "),
  ).toBe(expected);
});

test.each([
  [0, []],
  [1, [5]],
  [2, [2, 5]],
  [3, [2, 4, 5]],
  [4, [0, 2, 4, 5]],
  [9, [0, 1, 2, 3, 4, 5]],
])("the best %i lines have most terms, then are headings, then come first", (maxLines, expected) => {
  const text = "a\na a a\n# a\nb\n# b\na b";
  const { lines, lineCount } = search(text, ["a", "b"], { maxLines });
  expect([lines.map(({ line }) => line), lineCount]).toEqual([expected, 6]);
});

test("a line carries the headings of its enclosing sections", () => {
  const { lines } = search("x\n# A\n### B\nx\n## C x\n# D\nx", ["x"]);
  expect(lines.map((line) => line.headings)).toEqual([undefined, ["A", "B"], ["A", "C x"], ["D"]]);
});

test("context stops at the text's ends, and is cut between characters when long", () => {
  const [hit] = search(`a\r\nx\r\n\r\nb${"😀".repeat(400)}\r\n`, ["x"], {
    contextBefore: 3,
    contextAfter: 3,
  }).lines;
  expect(hit.before).toEqual([{ line: 0, text: "a" }]);
  expect(hit.after).toEqual([
    { line: 2, text: "" },
    { line: 3, text: `b${"😀".repeat(249)}` },
  ]);
});

describe("a preview", () => {
  const dots = ".".repeat(50);
  const keeping = { previewKeepsLineStart: true };

  test.each([
    ["drops indentation", "\t  a b", ["b"], {}, "a [b]"],
    ["keeps indentation that matches", "    a", ["  a"], {}, "[  a]"],
    ["keeps indentation when asked", "  a", ["a"], keeping, "  [a]"],
    ["shows the most distinct terms", `a a a${dots}a b${dots}`, ["a", "b"], {}, "…...[a] [b]....…"],
    ["is filled at the line's end", `${dots}a`, ["a"], {}, "….........[a]"],
    ["shows the start of a long match", `xx${dots}`, ["\\.+"], {}, "…[..........]…"],
    ["keeps the line's start when asked", `01234567a${dots}a b`, ["a", "b"], keeping, "01234567[a].…"],
    ["leaves the line's start sooner than show no match", `${dots}a`, ["a"], keeping, "….........[a]"],
  ])("%s", (_, text, patterns, options, expected) => {
    const { preview } = search(text, patterns, { previewLength: 10, ...options }).lines[0];
    const marked = preview.ranges.reduceRight(
      (shown, [from, to]) => `${shown.slice(0, from)}[${shown.slice(from, to)}]${shown.slice(to)}`,
      preview.text,
    );
    expect(`${preview.cutBefore ? "…" : ""}${marked}${preview.cutAfter ? "…" : ""}`).toBe(expected);
  });

  test("shows its match, keeps to its length, and splits no character", () => {
    const sides = fc.array(
      fc.constantFrom("a", "墙", "𠮷", "e\u0301", "👨‍👩‍👧", "🇨🇳", "か\u3099", "검".normalize("NFD")),
      { maxLength: 30, size: "max" },
    );
    const property = fc.property(
      sides,
      sides,
      fc.integer({ min: 1, max: 40 }),
      (before, after, previewLength) => {
        const { preview } = search([...before, "X", ...after].join(""), ["X"], { previewLength }).lines[0];
        const [[from, to]] = preview.ranges;
        expect(preview.text.slice(from, to)).toBe("X");
        expect(preview.text.length).toBeLessThanOrEqual(previewLength);
        expect([...before.map((_, at) => before.slice(at).join("")), ""]).toContain(
          preview.text.slice(0, from),
        );
        expect(["", ...after.map((_, at) => after.slice(0, at + 1).join(""))]).toContain(
          preview.text.slice(to),
        );
      },
    );
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});

test("the ranges cover just what the spans do, line breaks aside", () => {
  const texts = fc.string({ unit: fc.constantFrom("a", " ", "\n", "\r"), maxLength: 30, size: "max" });
  const property = fc.property(
    texts,
    fc.array(fc.tuple(fc.nat(30), fc.nat(8), fc.nat(2))),
    (text, triples) => {
      const spans = triples
        .map(([start, length, term]) => ({ start, end: start + length, term }))
        .filter(({ end }) => end <= text.length)
        .sort((a, b) => a.start - b.start);
      const starts = [0, ...Array.from(text.matchAll(/\r\n?|\n/g), (found) => found.index + found[0].length)];
      const { lines } = showLines(text, spans, { maxLines: 99, previewLength: 3 });
      const covered = lines.flatMap(({ line, ranges }) =>
        ranges.flatMap(([from, to]) =>
          Array.from({ length: to - from }, (_, at) => starts[line] + from + at),
        ),
      );
      const isMatched = (at) =>
        !/[\r\n]/.test(text[at]) && spans.some(({ start, end }) => start <= at && at < end);
      expect(covered).toEqual([...text.split("").keys()].filter(isMatched));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

// At these sizes, quadratic work would outlast the test's time limit.
test("very many matches are handled on one line, on many, and across them all", () => {
  const count = 200_000;
  expect(search("x=1;".repeat(count), ["x", "1"]).lines[0].ranges).toHaveLength(LIMITS.rangesPerLine);
  const text = "x\n".repeat(count);
  expect(search(text, ["x"], { maxLines: 1_000_000 }).lines).toHaveLength(count);
  const spans = Array.from({ length: count }, (_, at) => ({ start: 2 * at, end: text.length, term: 0 }));
  expect(showLines(text, spans).lineCount).toBe(count);
});

test("a line with more ranges than it may carry says so, and still previews its best part", () => {
  const line = (count) => `${"0,".repeat(count)}needle,0\n`;
  const counts = [LIMITS.rangesPerLine - 2, LIMITS.rangesPerLine - 1, 3 * LIMITS.rangesPerLine];
  const { lines, cuts } = search(counts.map(line).join(""), ["0", "needle"], { previewLength: 12 });
  expect(cuts).toBe(2);
  for (const { ranges, preview } of lines) {
    expect(ranges).toHaveLength(LIMITS.rangesPerLine);
    expect(preview).toMatchObject({
      text: "0,0,needle,0",
      ranges: [
        [0, 1],
        [2, 3],
        [4, 10],
        [11, 12],
      ],
    });
  }
});
