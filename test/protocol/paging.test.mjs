import { expect, test } from "vitest";
import { serveFiles } from "../support/fixtures.mjs";
import { manyFiles } from "../support/scratch.mjs";

// Many ties, near misses that only the text can rule out, and files that are merely related.
const SHAPES = [
  "red fox",
  "fox red",
  `red ${"far ".repeat(40)}fox`,
  "red fox red fox",
  "redder foxes",
  "red only",
];
const FILES = manyFiles(420, (i) => `${SHAPES[i % SHAPES.length]}\n${"pad ".repeat(i % 5)}`);
const formatRows = ({ hits }) => hits.map((hit) => `${hit.kind} ${hit.path}`);

test.for([
  ["red fox", {}, 350],
  ['"red fox"', {}, 140],
  ["red fox", { mode: "literal" }, 140],
  ["red\\s+fox", { mode: "regex" }, 140],
  ["fox", { wholeWord: true }, 280],
  ["fox sort:-size", {}, 350],
  ["ext:txt", {}, 420],
])("pages of %s %j add up to the one long page", async ([query, options, total]) => {
  const { server } = await serveFiles(FILES);
  const whole = await server.search(query, { ...options, limit: 1000 });
  expect(whole).toMatchObject({ total, totalIsExact: true });
  expect(new Set(whole.hits.map((hit) => hit.path)).size).toBe(whole.hits.length);
  for (const limit of [7, 20, 149]) {
    const paged = [];
    for (let offset = 0; offset <= whole.hits.length; offset += limit) {
      paged.push(...formatRows(await server.search(query, { ...options, offset, limit })));
    }
    expect(paged).toEqual(formatRows(whole));
  }
});

test("a page has 20 files of 5 lines unless told otherwise, and ties go by path", async () => {
  const files = manyFiles(30, () => "needle\n".repeat(8));
  const { server } = await serveFiles(files);
  const { hits } = await server.search("needle");
  expect(hits.map((hit) => hit.path)).toEqual(Object.keys(files).sort().slice(0, 20));
  expect(hits[0]).toMatchObject({ lineCount: 8, lines: { length: 5 } });
  expect((await server.search("needle", { maxLines: 0 })).hits[0].lines).toEqual([]);
  expect((await server.search("needle", { limit: 0 })).hits).toEqual([]);
  expect(await server.search("needle", { offset: 1e12 })).toMatchObject({ hits: [], total: 30 });
});

test("an empty query has an empty result in every mode", async () => {
  const { server } = await serveFiles({ "a.txt": "some text" });
  for (const mode of ["query", "literal", "regex"]) {
    expect(await server.search("", { mode })).toMatchObject({ hits: [], total: 0 });
  }
});
