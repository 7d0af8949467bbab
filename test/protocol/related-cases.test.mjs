import { afterAll, expect, test } from "vitest";
import { JAPANESE_CASES, KOREAN_CASES } from "../support/cases/japanese-korean.mjs";
import { RELATED_CASES } from "../support/cases/related.mjs";
import { serveFiles } from "../support/fixtures.mjs";
import { createCaseRunner } from "../support/run-case.mjs";
import { manyFiles } from "../support/scratch.mjs";

const runCase = createCaseRunner(afterAll);

for (const spec of [...RELATED_CASES, ...JAPANESE_CASES, ...KOREAN_CASES])
  test(spec.name, () => runCase(spec));

const formatRows = ({ hits }) => hits.map((hit) => `${hit.respelled ? "respelled" : hit.kind} ${hit.path}`);
const countRows = (rows, kind) => rows.filter((row) => row.startsWith(kind)).length;

async function searchInPages(files, query) {
  const { server } = await serveFiles(files);
  const whole = formatRows(await server.search(query, { limit: 1000 }));
  expect(whole.map((row) => row.split(" ")[1]).sort()).toEqual(Object.keys(files).sort());
  const streamed = [];
  await server.stream(query, { limit: 1000 }, (hits) => streamed.push(...hits));
  expect(formatRows({ hits: streamed })).toEqual(whole);
  for (const limit of [7, 64]) {
    const paged = [];
    for (let offset = 0; offset <= whole.length; offset += limit)
      paged.push(...formatRows(await server.search(query, { offset, limit })));
    expect(paged).toEqual(whole);
  }
  return whole;
}

test("pages and streams neither repeat nor drop a file across the kinds of spelling", async () => {
  const shapes = ["redFox", "red_fox", "red fox", "red-fox and RED_FOX", "fox red"];
  const rows = await searchInPages(
    manyFiles(150, (i) => `${shapes[i % shapes.length]}\n${"pad ".repeat(i % 7)}`),
    "redFox",
  );
  expect(rows.map((row) => row.split(" ")[0])).toEqual([
    ...Array(30).fill("exact"),
    ...Array(90).fill("respelled"),
    ...Array(30).fill("related"),
  ]);
});

test.for([
  [47, 10],
  [48, 5],
])(
  "after %i files in a row that only have the words, %i of ten spellings lead",
  async ([misses, leading]) => {
    // A longer file ranks lower, so the misses stand between two groups of five.
    const isMiss = (i) => i >= 5 && i < 5 + misses;
    const files = manyFiles(
      10 + misses,
      (i) => `${isMiss(i) ? "fox red" : "red fox"} ${"pad ".repeat(10 * i)}`,
    );
    expect(countRows(await searchInPages(files, "redFox"), "respelled")).toBe(leading);
  },
);

test.for([
  [2, true],
  [3, undefined],
])("after %i files of 10 MB that only have the words, a spelling leads: %s", async ([misses, leads]) => {
  const filler = `${"x".repeat(1023)}\n`;
  const large = manyFiles(misses, () => `${"fox red,\n".repeat(200)}${filler.repeat(10 << 10)}`);
  const { server } = await serveFiles({ ...large, last: `red fox\n${filler.repeat(11 << 10)}` });
  const { hits } = await server.search("redFox");
  expect(hits.find(({ path }) => path === "last").respelled).toBe(leads);
});

test("without loose hits, the related ones are other spellings only", async () => {
  const { server } = await serveFiles({ a: "redFox", b: "red_fox", c: "fox and red" });
  const listPaths = async (loose) => (await server.search("redFox", { loose })).hits.map(({ path }) => path);
  expect([await listPaths(null), await listPaths(false)]).toEqual([
    ["a", "b", "c"],
    ["a", "b"],
  ]);
});

test("spellings that verifier threads find are marked alike", async () => {
  const { server } = await serveFiles(manyFiles(450, (i) => (i % 2 ? "使用 Redis 缓存" : "使用Redis 缓存")));
  const { hits } = await server.search("使用Redis缓存", { limit: 1000 });
  expect(hits).toHaveLength(450);
  for (const { respelled, lines } of hits)
    expect([respelled, lines[0].ranges]).toEqual([true, [[0, lines[0].preview.text.length]]]);
});
