import { gzipSync } from "node:zlib";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { FolderLoader, loadDocument } from "../../../server/documents/loader";
import { DEFAULT_SETTINGS } from "../../../shared/settings";
import { tempFolder } from "../../support/fixtures.mjs";

const GUIDE = "# 数据库连接池\r\n\r\n连接池的大小由配置文件决定，默认值是十个连接。\r\n";

const fileIn = (disk, path, more) => ({
  kind: "file",
  path,
  location: disk.at(path),
  maxBytes: 1 << 20,
  ...more,
});

test("a file, an editor's text and a cluster's copy give the same document", async () => {
  const path = "guide.md";
  const disk = tempFolder({ [path]: iconv.encode(GUIDE, "gbk") });
  const sources = [
    fileIn(disk, path),
    { kind: "editor", path, text: GUIDE, encoding: "gbk" },
    { kind: "cluster", path, packed: gzipSync(GUIDE).toString("base64"), encoding: "gbk" },
  ];
  for (const source of sources) {
    const { text, encoding, language, kind, headings } = await loadDocument(source);
    expect({ text, encoding, language, kind, titles: headings.map(({ title }) => title) }).toEqual({
      text: GUIDE,
      encoding: "gbk",
      language: "markdown",
      kind: "authored",
      titles: ["数据库连接池"],
    });
  }
});

test.each([
  ["absent.txt", { reason: "there is no such file", isMissing: true }],
  ["binary.dat", { reason: "binary" }],
  ["large.txt", { reason: "too large: 2 KB, over the limit of 1 KB" }],
  ["folder", { reason: "not a regular file" }],
])("%s fails with its cause", async (path, failure) => {
  const disk = tempFolder({ "binary.dat": Buffer.alloc(100), "large.txt": "a".repeat(2048), "folder/a": "" });
  expect(await loadDocument(fileIn(disk, path, { maxBytes: 1024 }))).toEqual(failure);
});

test("a damaged copy from a cluster rejects, and does not throw at the call", async () => {
  const loading = loadDocument({ kind: "cluster", path: "a", packed: "bm90IGd6aXA=", encoding: "utf8" });
  await expect(loading).rejects.toThrow(/header/);
});

test("documents that load side by side each keep their own text", async () => {
  const texts = { "a.txt": "first file", "b.txt": "second", "c.txt": "第三个", "d.txt": "" };
  const disk = tempFolder(texts);
  const documents = await Promise.all(Object.keys(texts).map((path) => loadDocument(fileIn(disk, path))));
  expect(documents.map(({ text }) => text)).toEqual(Object.values(texts));
});

test("the prefilter is asked of plain ASCII alone", async () => {
  const disk = tempFolder({ "ascii.txt": "abcd", "folded.txt": "ａｂ" });
  const prefilter = () => false;
  expect(await loadDocument(fileIn(disk, "ascii.txt", { prefilter }))).toEqual({ reason: "it cannot match" });
  expect((await loadDocument(fileIn(disk, "folded.txt", { prefilter }))).text).toBe("ａｂ");
  const asUtf16 = fileIn(disk, "ascii.txt", { prefilter, hints: { forced: "utf16le" } });
  expect((await loadDocument(asUtf16)).text).toBe("扡摣");
});

test("a file is read as the index read it, until its size changes", async () => {
  const bytes = iconv.encode(GUIDE, "gbk");
  const disk = tempFolder({ "a.md": bytes });
  const encodingAt = async (size) =>
    (await loadDocument(fileIn(disk, "a.md", { indexed: { size, encoding: "euckr" } }))).encoding;
  expect([await encodingAt(bytes.length), await encodingAt(bytes.length + 1)]).toEqual(["euckr", "gbk"]);
});

test("a folder's settings give the encoding and the limit", async () => {
  const disk = tempFolder({ "old/a.txt": iconv.encode("表", "shiftjis"), "b.txt": "b".repeat(2048) });
  const settings = { ...DEFAULT_SETTINGS, encodings: { "old/**": "shiftjis" }, maxFileSizeMB: 1 / 1024 };
  const loader = new FolderLoader(disk.root, settings);
  expect(await loader.load("old/a.txt")).toMatchObject({ text: "表", encoding: "shiftjis", doubtful: false });
  expect((await loader.load("b.txt")).reason).toMatch(/^too large/);
});
