import fs from "node:fs";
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

const indexedIn = (disk, path, more) => ({
  kind: "indexed",
  root: disk.root,
  path,
  size: fs.statSync(disk.at(path)).size,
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

test.each([fileIn, indexedIn])(
  "documents that load side by side each keep their own text",
  async (locate) => {
    const [large, larger] = ["large ", "larger "].map((word) => word.repeat(300_000));
    const texts = { a: "first file", b: "second", c: "第三个", d: "", e: large, f: larger, g: "last" };
    const disk = tempFolder(texts);
    const load = (path) => loadDocument(locate(disk, path, { maxBytes: Infinity }));
    const documents = await Promise.all(Object.keys(texts).map(load));
    expect(documents.map(({ text }) => text)).toEqual(Object.values(texts));
  },
);

test("a file that has changed since it was indexed is read as it is now", async () => {
  const disk = tempFolder({ "a.txt": "abcd", "folder/a": "" });
  for (const size of [0, 3, 5])
    expect((await loadDocument(indexedIn(disk, "a.txt", { size }))).text).toBe("abcd");
  expect((await loadDocument(indexedIn(disk, "a.txt", { encoding: "utf16le" }))).text).toBe("扡摣");
  expect(await loadDocument(indexedIn(disk, "folder", { size: 0 }))).toEqual({
    reason: "not a regular file",
  });
});

test("a file is read as the index read it, until its size changes", async () => {
  const bytes = iconv.encode(GUIDE, "gbk");
  const disk = tempFolder({ "a.md": bytes });
  const encodingAt = async (size) =>
    (await loadDocument(indexedIn(disk, "a.md", { size, encoding: "euckr" }))).encoding;
  expect([await encodingAt(bytes.length), await encodingAt(bytes.length + 1)]).toEqual(["euckr", "gbk"]);
});

test("a folder's settings give the encoding and the limit", async () => {
  const disk = tempFolder({ "old/a.txt": iconv.encode("表", "shiftjis"), "b.txt": "b".repeat(2048) });
  const settings = { ...DEFAULT_SETTINGS, encodings: { "old/**": "shiftjis" }, maxFileSizeMB: 1 / 1024 };
  const loader = new FolderLoader(disk.root, settings);
  expect(await loader.load("old/a.txt")).toMatchObject({ text: "表", encoding: "shiftjis", doubtful: false });
  expect((await loader.load("b.txt")).reason).toMatch(/^too large/);
});
