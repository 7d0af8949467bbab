import { afterAll, expect, test } from "vitest";
import { PADDING } from "../support/cases/builders.mjs";
import { serveFiles } from "../support/fixtures.mjs";
import { createCaseRunner } from "../support/run-case.mjs";
import { manyFiles } from "../support/scratch.mjs";

const runCase = createCaseRunner(afterAll);

// In each row the better file has the later path, so a tie would fail.
test.each([
  ["more uses", "fox", ["a.txt", "fox cat cat"], ["b.txt", "fox fox cat"]],
  ["a shorter file", "fox", ["a.txt", `fox ${PADDING}`], ["b.txt", "fox"]],
  [
    "one whole word over many middles",
    "lock",
    ["a.txt", "blocked ".repeat(30)],
    ["b.txt", `lock ${"x ".repeat(29)}`],
  ],
  ["a camel-case part over a middle", "user", ["a.txt", "superusers"], ["b.txt", "getUserName"]],
  ["a whole identifier over a longer one", "spin_lock", ["a.txt", "spin_lock_irq"], ["b.txt", "spin_lock"]],
  ["the case as typed", "Config", ["a.txt", "config"], ["b.txt", "Config"]],
  ["the Han variant as typed", "網絡", ["a.txt", "网络"], ["b.txt", "網絡"]],
  ["a Chinese word over a part of one", "数据", ["a.txt", "这是数据库"], ["b.txt", "这是数据吧"]],
  ["the file's name", "cache", ["a.txt", "cache cache"], ["cache.txt", "cache it"]],
  ["a heading", "install", ["a.md", "# Notes\ninstall install"], ["b.md", "# Install\nnotes notes"]],
  ["a Chinese heading", "安装", ["a.md", "# 说明\n安装，安装"], ["b.md", "# 安装\n说明，说明"]],
  [
    "a definition",
    "load_all",
    ["a.c", "load_all(); ".repeat(9)],
    ["b.c", "int load_all(void)\n{\n\treturn 0;\n}"],
  ],
  [
    "a written file over a generated one",
    "fox",
    ["a.go", "// Code generated. DO NOT EDIT.\nfox fox"],
    ["b.go", "// a b c d e f\nfox"],
  ],
  ["the project's own over a vendored one", "fox", ["vendor/a.c", "fox fox"], ["z.c", "fox cat"]],
  ["a boosted term", "fox OR owl^3", ["a.txt", "fox"], ["b.txt", "owl"]],
  ["a phrase that recurs", '"red fox"', ["a.txt", "red fox fox red red"], ["b.txt", "red fox red fox red"]],
  [
    "related words in one passage",
    "indexed files quickly",
    ["a.txt", `indexing ${PADDING} file`],
    ["b.txt", `indexing file ${PADDING}`],
  ],
])("ranks first: %s", (_, query, worse, better) =>
  runCase({ files: Object.fromEntries([worse, better]), steps: [{ query, first: [better[0], worse[0]] }] }),
);

test("terms side by side win from behind hundreds of files that the index scores higher", () =>
  runCase({
    files: {
      ...manyFiles(400, () => `red ${PADDING} fox`),
      "z.txt": `red fox ${PADDING} and a few more words`,
    },
    steps: [{ query: "red fox", options: { limit: 3 }, first: ["z.txt"] }],
  }));

test("the first page is the head of the whole ranking", async () => {
  const words = [
    "red",
    "Red",
    "fox",
    "fox_den",
    "redFox",
    "owl",
    "研究生",
    "研究生命",
    "\n",
    "lorem ipsum dolor ".repeat(8),
  ];
  const generateText = (file) =>
    Array.from(
      { length: 5 + (file % 23) },
      (_, i) => words[(((file + 3) * (i + 7) * 7919) % 10_007) % words.length],
    ).join(" ");
  const { server } = await serveFiles(manyFiles(600, generateText));
  await server.search("研究生");
  await expect
    .poll(async () => (await server.status()).segmenter.state, { timeout: 30_000 })
    .not.toBe("loading");
  for (const query of [
    "red",
    "red fox",
    '"red fox"',
    "Red OR owl",
    "研究生",
    "foxes owls unseen",
    "regex:r.d",
  ]) {
    const rank = async (limit) =>
      (await server.search(query, { limit, maxLines: 0 })).hits.map(({ path, score }) => [path, score]);
    const all = await rank(1000);
    expect(all.length, query).toBeGreaterThan(20);
    expect(await rank(7), query).toEqual(all.slice(0, 7));
  }
});

test("among hundreds of fields of its name, a class is found by its case, and few files are read", async () => {
  const fields = Array.from({ length: 300 }, (_, file) => [`a${file}.py`, "class A:\n    order = Order()\n"]);
  const { server } = await serveFiles({
    ...Object.fromEntries(fields),
    "z.py": `class Order: pass\n# ${"x ".repeat(99)}`,
  });
  const { hits } = await server.search("Order", { limit: 3 });
  expect(hits[0]).toMatchObject({ path: "z.py", bestLine: 0 });
  // With case on, the index cannot vouch for a file, so the total is exact only if all were read.
  const small = await server.search("order", { limit: 3, caseSensitive: true });
  expect([small.hits.length, small.totalIsExact]).toEqual([3, false]);
});
