import fs from "node:fs";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { eventually } from "../support/eventually.mjs";
import { refusal } from "../support/failures.mjs";
import { serveFiles, tempFolder } from "../support/fixtures.mjs";

const PROJECT = {
  "src/a.py": "needle",
  "src/b.py": "needle",
  "src/c.ts": "needle",
  "my docs/d.md": "needle",
  "e.md": "hay",
};
const GBK_TEXT = "// 根据订单编号查询用户的收货地址\n";
const countsByValue = (values) => Object.fromEntries(values.map(({ value, count }) => [value, count]));

test("facets count the exact hits, and each one's filter narrows to its count in any mode", async () => {
  const { server, disk } = await serveFiles(PROJECT);
  fs.utimesSync(disk.at("src/c.ts"), new Date(2001, 1), new Date(2001, 1));
  await server.request("xun/reindex", {});
  const { facets } = await server.search("needle", { facets: true, limit: 1 });
  expect(countsByValue(facets.language)).toEqual({ python: 2, typescript: 1, markdown: 1 });
  expect(countsByValue(facets.folder)).toEqual({ src: 3, "my docs": 1 });
  expect(countsByValue(facets.age)).toEqual({ day: 3, older: 1 });
  for (const { filter, count } of Object.values(facets).flat()) {
    expect(await server.exactPaths(`needle ${filter}`), filter).toHaveLength(count);
    expect(await server.exactPaths("needle", { mode: "literal", filters: [filter] }), filter).toHaveLength(
      count,
    );
  }
});

test("include, exclude, within and sort hold for a literal", async () => {
  const { server, disk } = await serveFiles(PROJECT);
  const paths = async (options) =>
    (await server.search("needle", { mode: "literal", ...options })).hits.map((hit) => hit.path);
  expect(await paths({ include: ["*.py", "*.md"], exclude: ["src/b.*"], sort: "path" })).toEqual([
    "my docs/d.md",
    "src/a.py",
  ]);
  expect(await paths({ within: disk.uri("src"), sort: "-path" })).toEqual([
    "src/c.ts",
    "src/b.py",
    "src/a.py",
  ]);
});

test("wholeLines gives each line's text, however little of it the preview shows", async () => {
  const long = `\t${"pad ".repeat(300)}needle`;
  const { server } = await serveFiles({ "a.txt": `\ufeff  needle \r\nhay\r${long}\n` });
  const fetchPreviews = async (options) =>
    (await server.search("needle", options)).hits[0].lines.map(({ text }) => text);
  expect(await fetchPreviews({ wholeLines: true })).toEqual(["  needle ", long]);
  expect(await fetchPreviews({})).toEqual([undefined, undefined]);
});

test("the parts of an explanation make up the score", async () => {
  const { server } = await serveFiles({
    "lock.md": "# lock\nspin lock",
    "b.c": "spinlock",
    "vendor/c.js": "spin",
  });
  const { hits, interpretation } = await server.search("spin lock", { explain: true });
  expect(interpretation).toMatch(/spin.*lock/);
  expect(hits.map((hit) => hit.kind)).toEqual(["exact", "exact", "related"]);
  for (const { score, explanation } of hits) {
    const values = (operation) =>
      explanation.filter((part) => part.operation === operation).map((part) => part.value);
    const sum = values("add").reduce((a, b) => a + b, 0);
    expect(values("multiply").reduce((a, b) => a * b, sum)).toBeCloseTo(score, 3);
  }
});

test("extras come only when asked for", async () => {
  const { server } = await serveFiles({ "a.txt": "one\nneedle\ntwo" });
  const result = await server.search("needle");
  expect(Object.keys(result).sort()).toEqual(["complete", "hits", "total", "totalIsExact"]);
  expect(Object.keys(result.hits[0]).sort()).toEqual([
    "bestLine",
    "encoding",
    "kind",
    "lineCount",
    "lines",
    "path",
    "repo",
    "score",
    "uri",
  ]);
  expect(result.hits[0].lines).toEqual([
    { line: 1, ranges: [[0, 6]], preview: { text: "needle", ranges: [[0, 6]] } },
  ]);
});

test("a line carries its context and its heading trail", async () => {
  const { server } = await serveFiles({ "a.md": "# 安装\r\n## Linux\r\nfirst\r\nneedle\r\nlast" });
  expect((await server.search("needle", { context: 2 })).hits[0].lines).toMatchObject([
    {
      headings: ["安装", "Linux"],
      before: [
        { line: 1, text: "## Linux" },
        { line: 2, text: "first" },
      ],
      after: [{ line: 4, text: "last" }],
    },
  ]);
});

test("matches are whole across lines, with their captures, whatever maxLines is", async () => {
  const { server } = await serveFiles({ "a.txt": "x key=\n1 key=2" });
  const { hits } = await server.search("(key)=\\n?(\\d)", { mode: "regex", matches: true, maxLines: 0 });
  expect(hits[0].matches).toEqual([
    {
      start: { line: 0, character: 2 },
      end: { line: 1, character: 1 },
      text: "key=\n1",
      groups: ["key", "1"],
    },
    { start: { line: 1, character: 2 }, end: { line: 1, character: 7 }, text: "key=2", groups: ["key", "2"] },
  ]);
});

test("a hit names its encoding, and xun/content gives the decoded text", async () => {
  const { server } = await serveFiles({ "a.c": iconv.encode(GBK_TEXT, "gbk") });
  const [{ uri, encoding }] = (await server.search("订单")).hits;
  expect(encoding).toMatch(/^gb/);
  expect(await server.request("xun/content", { uri })).toEqual({ text: GBK_TEXT });
});

test("xun/content refuses a file that is missing or outside the workspace", async () => {
  const { server, disk } = await serveFiles(PROJECT);
  for (const uri of [disk.uri("gone.txt"), tempFolder({ "other.txt": "x" }).uri("other.txt")]) {
    await expect(server.request("xun/content", { uri })).rejects.toMatchObject(
      refusal(/gone\.txt|other\.txt/),
    );
  }
});

test("xun/doubtful lists a weak guess, and no strong one", async () => {
  const { server } = await serveFiles({
    "plain.txt": "文件",
    "weak.txt": Buffer.from([0x61, 0x20, 0xe0, 0xe1]),
  });
  expect(await server.request("xun/doubtful", {})).toMatchObject([
    { path: "weak.txt", encoding: expect.any(String) },
  ]);
});

test("xun/why gives the rule or fault that keeps a file out", async () => {
  const files = {
    ".gitignore": "*.log",
    "a.txt": "x",
    "a.log": "x",
    "a.tmp": "x",
    "a.bin": Buffer.alloc(600),
  };
  const { server, disk } = await serveFiles(files, { settings: { exclude: ["*.tmp"] } });
  for (const [uri, indexed, reason] of [
    [disk.uri("a.txt"), true, /utf-?8/i],
    [disk.uri("a.log"), false, /\.gitignore/],
    [disk.uri("a.tmp"), false, /\*\.tmp/],
    [disk.uri("a.bin"), false, /binary/i],
    [disk.uri("gone.txt"), false, /exist|no such/i],
    [tempFolder({ "b.txt": "x" }).uri("b.txt"), false, /folder/],
  ]) {
    expect(await server.request("xun/why", { uri }), uri).toEqual({
      indexed,
      reason: expect.stringMatching(reason),
    });
  }
});

test("xun/why asks the disk about a file that no event has told of, which is then indexed", async () => {
  const { server, disk } = await serveFiles(
    { "d/a.txt": "x" },
    { settings: { watch: "poll", pollSeconds: 3600 } },
  );
  const why = async (name) => (await server.request("xun/why", { uri: disk.uri(name) })).reason;
  disk.write("d/e/new.txt", "x");
  expect(await why("d/e/new.txt")).toBe("Indexing has not reached it yet.");
  await eventually(async () => expect(await why("d/e/new.txt")).toMatch(/^It is indexed/));
  expect(await why("d")).toBe("It is a folder, not a file.");
});
