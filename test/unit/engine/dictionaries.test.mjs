import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import iconv from "iconv-lite";
import { expect, onTestFinished, test } from "vitest";
import { Dictionaries } from "../../../server/engine/dictionaries";

function setUp({ watch = false } = {}) {
  const root = fs.mkdtempSync(path.join(os.tmpdir(), "xun-dictionaries-"));
  const seen = { words: [], calls: 0, warnings: [] };
  const dictionaries = new Dictionaries({
    watch,
    log: (level, message) => level === "warning" && seen.warnings.push(message),
    onWords: (words) => Object.assign(seen, { words, calls: seen.calls + 1 }),
  });
  onTestFinished(() => {
    dictionaries.close();
    fs.rmSync(root, { recursive: true });
  });
  const configure = (settings, roots = [root]) => {
    dictionaries.configure(roots, { userWords: [], dictionaryFile: "dict.txt", ...settings });
    return dictionaries.loaded();
  };
  return { root, file: path.join(root, "dict.txt"), seen, configure };
}

const TEXT = "云原生 5 n\r\n\r\n# 注释\r\n连接池\t0\r\n微服务\u3000nz\r\n";

test.each([
  ["UTF-8", Buffer.from(TEXT)],
  ["UTF-8 with a BOM", Buffer.from(`\ufeff${TEXT}`)],
  ["UTF-16", Buffer.from(`\ufeff${TEXT}`, "utf16le")],
  ["GBK", iconv.encode(TEXT, "gbk")],
])("a dictionary saved as %s is read", async (_, bytes) => {
  const { file, seen, configure } = setUp();
  fs.writeFileSync(file, bytes);
  await configure();
  expect(seen.words).toEqual([{ word: "云原生", frequency: 5 }, { word: "连接池" }, { word: "微服务" }]);
  expect(seen.warnings).toEqual([]);
});

test.each([
  ["gbk", "云原生"],
  ["gbk", "蓝翔"],
  ["big5", "資料庫連線"],
])("a dictionary of one word is read from %s: %s", async (encoding, word) => {
  const { file, seen, configure } = setUp();
  fs.writeFileSync(file, iconv.encode(`${word}\r\n`, encoding));
  await configure();
  expect(seen.words).toEqual([{ word }]);
});

test("bad lines are named once, by file and number, and the rest is used", async () => {
  const { file, seen, configure } = setUp();
  fs.writeFileSync(file, "云原生\n连接池 -3\n微服务\n一 二 三 四");
  await configure();
  await configure();
  expect(seen.words).toEqual([{ word: "云原生" }, { word: "微服务" }]);
  expect(seen.warnings).toEqual([expect.stringContaining(`${file} is used without line 2, line 4:`)]);
  expect(seen.calls).toBe(1);
});

test("a dictionary that cannot be read is reported", async () => {
  const { file, seen, configure } = setUp();
  fs.mkdirSync(file);
  await configure({ userWords: ["云原生"] });
  expect(seen.warnings).toEqual([expect.stringContaining("not a regular file")]);
  expect(seen.words).toEqual([{ word: "云原生" }]);
});

test("a name that no file can have is reported, and the settings' words are still used", async () => {
  const { seen, configure } = setUp();
  await configure({ dictionaryFile: "a\0b", userWords: ["云原生"] });
  expect(seen.warnings).toEqual([expect.stringContaining("is not used")]);
  expect(seen.words).toEqual([{ word: "云原生" }]);
});

test("of two configurations in a row, the last holds", async () => {
  const { root, file, seen, configure } = setUp();
  fs.writeFileSync(file, "云原生");
  fs.writeFileSync(path.join(root, "other.txt"), "连接池");
  await Promise.all([configure(), configure({ dictionaryFile: "other.txt" })]);
  expect(seen.words).toEqual([{ word: "连接池" }]);
});

test("the settings' words follow those of every folder, and leave with them", async () => {
  const [first, second] = [setUp(), setUp()];
  fs.writeFileSync(first.file, "云原生");
  fs.writeFileSync(second.file, "连接池");
  await first.configure({ userWords: [" 微服务 9", "", "两个 词语"] }, [first.root, second.root]);
  expect(first.seen.words).toEqual([
    { word: "云原生" },
    { word: "连接池" },
    { word: "微服务", frequency: 9 },
  ]);
  expect(first.seen.warnings).toEqual([expect.stringContaining('"两个 词语"')]);
  await first.configure({ dictionaryFile: "" });
  expect(first.seen.words).toEqual([]);
});

test("the file is followed as it is created, changed and deleted, in a folder made later", async () => {
  const { root, seen, configure } = setUp({ watch: true });
  const file = path.join(root, "later/dict.txt");
  const words = () => expect.poll(() => seen.words, { timeout: 20_000 });
  await configure({ dictionaryFile: "later/dict.txt" });
  fs.mkdirSync(path.dirname(file));
  fs.writeFileSync(file, "云原生");
  await words().toEqual([{ word: "云原生" }]);
  fs.writeFileSync(file, "连接池");
  await words().toEqual([{ word: "连接池" }]);
  fs.rmSync(file);
  await words().toEqual([]);
});
