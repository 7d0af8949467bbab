import fc from "fast-check";
import { expect, test } from "vitest";
import { formatFilePage, formatLinePage } from "../../../server/mcp/answers";
import { toRow } from "../../../server/mcp/rows";
import { LIMITS } from "../../../shared/limits";

const repeated = (maxCount) =>
  fc
    .tuple(fc.constantFrom("x", "连", "😀", "a\n", "\x1b", "\ud800"), fc.integer({ min: 1, max: maxCount }))
    .map(([piece, count]) => piece.repeat(count));

/** Each matching line has up to 20 lines of context, and they lie `step` apart. */
const hitShape = fc.record({
  name: repeated(3000),
  text: repeated(LIMITS.previewLength),
  label: repeated(2000),
  count: fc.integer({ min: 1, max: 30 }),
  step: fc.integer({ min: 1, max: 50 }),
  context: fc.constantFrom(0, 1, 20),
});

function makeHit({ name, text, label, count, step, context }, id) {
  const around = (first) => Array.from({ length: context }, (_, at) => ({ line: first + at, text }));
  const lines = Array.from({ length: count }, (_, at) => 100 + at * step).map((line) => ({
    line,
    preview: { text, ranges: [] },
    symbols: [label, String(line)],
    location: { sheet: label, cell: "B7" },
    before: around(line - context),
    after: around(line + 1),
  }));
  return { uri: `file-${id}/${name}`, kind: "exact", lines, lineCount: count, bestLine: lines.at(-1).line };
}

/** Follows the offsets that the pages name. */
function readPages(format) {
  const pages = [];
  for (let offset = 0; offset !== undefined;) {
    const page = format({ summary: ["Summary"], offset, displayPath: (uri) => uri });
    expect(Buffer.byteLength(page)).toBeLessThanOrEqual(LIMITS.agentAnswerBytes);
    expect(page.isWellFormed()).toBe(true);
    pages.push(page);
    const next = /offset: (\d+)$/.exec(page)?.[1];
    if (next !== undefined) expect(Number(next)).toBeGreaterThan(offset);
    offset = next && Number(next);
  }
  return pages.join("\n");
}

const notices = fc.array(repeated(3000), { maxLength: 12 });
const limits = fc.integer({ min: 1, max: 40 });

test("pages of files keep to their size, and show each file once, with its best line", () => {
  const shapes = fc.array(hitShape, { minLength: 1, maxLength: 6 });
  const holds = (shapes, notices, limit) => {
    const hits = shapes.map(makeHit);
    const text = readPages((page) => {
      const result = { hits: hits.slice(page.offset, page.offset + limit + 1), complete: true, notices };
      return formatFilePage(result, { ...page, limit });
    });
    const blocks = text.split(/^(?=file-)/m).slice(1);
    expect(blocks.map((block) => parseInt(block.slice("file-".length)))).toEqual([...hits.keys()]);
    blocks.forEach((block, at) => expect(block).toContain(`\n${hits[at].bestLine + 1} [`));
  };
  fc.assert(fc.property(shapes, notices, limits, holds), { numRuns: 20 });
});

test("pages of one file keep to their size, and show each matching line once, and never as context", () => {
  const holds = (shape, notices, limit) => {
    const hit = makeHit(shape, 0);
    const text = readPages((page) => formatLinePage({ complete: true, notices }, hit, { ...page, limit }));
    const expected = hit.lines.map(({ line }) => line + 1);
    const shown = Array.from(text.matchAll(/^(\d+)[ -]/gm), (row) => Number(row[1]));
    expect(shown.filter((line) => expected.includes(line))).toEqual(expected);
  };
  fc.assert(fc.property(hitShape, notices, limits, holds), { numRuns: 20 });
});

test("says when only a file's best lines can be paged through", () => {
  const hit = { uri: "a", kind: "exact", lineCount: 2, lines: [{ line: 0, preview: { text: "a" } }] };
  const page = { summary: [], offset: 0, limit: 5, displayPath: String };
  expect(formatLinePage({ complete: false }, hit, page)).toMatch(/^Only the best 1 .*\n.* incomplete/);
});

test.each([
  ["a\tb\r\nc\u2028d", 99, "a\tb  c d"],
  ["\x1b[2J\udc80", 99, "\ufffd[2J\ufffd"],
  ["连接池", 9, "连接池"],
  ["连接池", 8, "连…"],
  ["😀😀😀", 10, "😀…"],
])("%j in %i bytes is the row %j", (text, maxBytes, row) => {
  expect(toRow(text, maxBytes)).toBe(row);
});
