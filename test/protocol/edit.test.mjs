import fs from "node:fs";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { computeChecksum } from "../../shared/edits";
import { eventually } from "../support/eventually.mjs";
import { refusal } from "../support/failures.mjs";
import { linuxTest, serveFiles, startServer, tempFolder } from "../support/fixtures.mjs";
import { saveMixed } from "../support/mixed-encodings.mjs";
import { listRefusals, planReplacement, replaceAll, sendEdits, undoAll } from "../support/replace.mjs";
import { manyFiles } from "../support/scratch.mjs";

const CHANGED = "it has changed since the search";
const read = (disk, name) => fs.readFileSync(disk.at(name), "utf8");
const readAll = (disk, files) =>
  Object.fromEntries(Object.keys(files).map((name) => [name, fs.readFileSync(disk.at(name))]));
const at = (line, character) => ({ line, character });
/** Turns the first letter of a file that holds "old" into `text`. */
const editOld = (uri, text = "c") => ({
  uri,
  encoding: "utf8",
  checksum: computeChecksum("old"),
  edits: [{ start: at(0, 0), end: at(0, 1), text }],
});

test("each file keeps its encoding and line ends, is found anew at once, and can be undone and redone", async () => {
  const createFiles = (word) => {
    const lines = (comment) => `${comment}\r\n${word()} a\n${word()}\rb\r\n${word()}`;
    const chinese = lines("// 根据订单编号查询用户的收货地址");
    return {
      "gbk.txt": Buffer.concat([Buffer.of(0xa2, 0xe3), iconv.encode(chinese, "gbk")]),
      "big5.txt": iconv.encode(lines("// 根據訂單編號查詢使用者的收貨地址"), "cp950"),
      "sjis.txt": iconv.encode(lines("// これは注文の番号を表示する機能です"), "shiftjis"),
      "euckr.txt": iconv.encode(lines("// 주문 번호로 사용자의 주소를 찾습니다"), "euckr"),
      "le.txt": iconv.encode(chinese, "utf16le", { addBOM: true }),
      "be.txt": iconv.encode(chinese, "utf16be"),
      "bom.txt": Buffer.from(`\ufeff${chinese}`),
      "stray.txt": Buffer.concat([Buffer.of(0xff), Buffer.from(chinese)]),
    };
  };
  // The second word stands on a line that ends in \n, the third before a lone \r, and the last on a line with no end.
  const ends = () => {
    let count = 0;
    return () => `中文${["\n", "\r", "\r\n"][count++ % 3]}fresh`;
  };
  const [before, after] = [createFiles(() => "needle"), createFiles(ends())];
  const { server, disk } = await serveFiles(before, { settings: { watch: "poll" } });
  const names = Object.keys(before).sort();

  const replaced = await replaceAll(server, "needle", "中文\nfresh");
  expect(replaced.map(({ uri }) => uri)).toEqual(names.map(disk.uri));
  expect(readAll(disk, before)).toEqual(after);
  expect([await server.exactPaths("中文 fresh"), await server.exactPaths("needle")]).toEqual([names, []]);
  const undone = await undoAll(server, replaced);
  expect(readAll(disk, before)).toEqual(before);
  expect(await server.exactPaths("needle")).toEqual(names);
  expect(listRefusals(await undoAll(server, replaced))).toEqual(names.map(() => CHANGED));
  await undoAll(server, undone);
  expect(readAll(disk, before)).toEqual(after);
});

test("a file in several encodings gets each replacement in that of its place", async () => {
  const createFiles = (word) => ({
    "run.txt": saveMixed(["gbk", `根据编号查询${word}的收货地址\r\n`], `取消${word}\r\n`, [
      "utf16le",
      `${word} failed\r\n`,
    ]).bytes,
  });
  const before = createFiles("订单");
  const { server, disk } = await serveFiles(before);
  const replaced = await replaceAll(server, "订单", "购物车");
  expect(readAll(disk, before)).toEqual(createFiles("购物车"));
  await undoAll(server, replaced);
  expect(readAll(disk, before)).toEqual(before);
});

test("a match may end inside a line break", async () => {
  const { server, disk } = await serveFiles({ "a.txt": "a\r\nb\r\n" });
  const replaced = await replaceAll(server, "\r", "", { mode: "literal", caseSensitive: true });
  expect(read(disk, "a.txt")).toBe("a\nb\n");
  await undoAll(server, replaced);
  expect(read(disk, "a.txt")).toBe("a\r\nb\r\n");
});

test("an ASCII file takes the legacy encoding of the settings, and an undo keeps to the file's own", async () => {
  const files = { "a.txt": "old", "tw/b.txt": "old", "new/c.txt": "old", "d.txt": "地址簿" };
  const settings = { preferredEncoding: "gbk", encodings: { tw: "Big5", new: "utf8" } };
  const { server, disk } = await serveFiles(files, { settings });
  const before = readAll(disk, files);
  const replaced = [
    ...(await replaceAll(server, "old", "收件人")),
    ...(await replaceAll(server, "地址簿", "x")),
  ];
  const after = {
    "a.txt": iconv.encode("收件人", "gbk"),
    "tw/b.txt": iconv.encode("收件人", "cp950"),
    "new/c.txt": Buffer.from("收件人"),
    "d.txt": Buffer.from("x"),
  };
  expect(readAll(disk, files)).toEqual(after);
  expect(await server.exactPaths("收件人")).toEqual(["a.txt", "new/c.txt", "tw/b.txt"]);
  const undone = await undoAll(server, replaced);
  expect(readAll(disk, files)).toEqual(before);
  await undoAll(server, undone);
  expect(readAll(disk, files)).toEqual(after);
});

test("each file that cannot be edited is named with its cause and left alone, and the others are edited", async () => {
  const outside = tempFolder({ "a.txt": "old" });
  const names = ["changed", "locked", "unsaved", "open", "legacy", "plain", "folder/a"];
  const { server, disk } = await serveFiles(Object.fromEntries(names.map((name) => [name, "old"])));
  disk.write("changed", "older");
  fs.chmodSync(disk.at("locked"), 0o444);
  server.open(disk.uri("unsaved"), "old, and typed");
  server.open(disk.uri("open"), "old");
  const halfGood = editOld(disk.uri("legacy"));
  halfGood.edits.push({ start: at(0, 2), end: at(0, 3), text: "😀" });
  const cases = [
    [editOld(disk.uri("changed")), CHANGED],
    [editOld(disk.uri("locked")), "it is read-only"],
    [editOld(disk.uri("unsaved")), "it has unsaved changes"],
    [{ ...halfGood, encoding: "gbk" }, "gbk has no character for “😀”"],
    [editOld(disk.uri("gone")), "it no longer exists"],
    [editOld(disk.uri("folder")), "it is not a regular file"],
    [editOld(outside.uri("a.txt")), "it is not in a workspace folder"],
    [editOld("untitled:Untitled-1"), "it is not a file on disk"],
    [editOld("xun-cluster:/repo/a.txt"), "it is not a file on disk"],
    [editOld(disk.uri("open")), undefined],
    [editOld(disk.uri("plain")), undefined],
  ];
  const outcomes = await sendEdits(
    server,
    cases.map(([file]) => file),
  );
  expect(outcomes.map(({ uri, refusal }) => [uri, refusal])).toEqual(
    cases.map(([{ uri }, why]) => [uri, why]),
  );
  expect(names.map((name) => read(disk, name))).toEqual(["older", "old", "old", "cld", "old", "cld", "old"]);
  expect([read(outside, "a.txt"), fs.existsSync(disk.at("gone"))]).toEqual(["old", false]);
});

test("a malformed edit is named, and no file of its request is written", async () => {
  const { server, disk } = await serveFiles({ a: "old" });
  const good = editOld(disk.uri("a"));
  for (const [edit, message] of [
    [{ ...good.edits[0], start: at(-1, 0) }, /files\[1\]\.edits\[0\]\.start\.line must be a whole number/],
    [{ ...good.edits[0], end: at(0, 0.5) }, /end\.character must be a whole number/],
    [{ start: at(0, 0), end: at(0, 0) }, /text is missing/],
    ["text", /edits\[0\] must be an object/],
  ])
    await expect(sendEdits(server, [good, { ...good, edits: [edit] }])).rejects.toMatchObject(
      refusal(message),
    );
  expect(read(disk, "a")).toBe("old");
});

test("permissions and links stay, and every name of a file is found anew", async () => {
  const [outside, disk] = [
    tempFolder({ "target.txt": "old" }),
    tempFolder({ "run.sh": "old", "sub/deep/x": "" }),
  ];
  fs.chmodSync(disk.at("run.sh"), 0o750);
  fs.linkSync(disk.at("run.sh"), disk.at("sub/deep/twin.sh"));
  disk.link("link.txt", outside.at("target.txt"));
  const server = await startServer({ folders: [disk.root], settings: { watch: "poll" } });
  await server.ready();
  await sendEdits(server, [editOld(disk.uri("link.txt"), "wor")]);
  expect(await server.exactPaths("world")).toEqual(["link.txt"]);
  await sendEdits(server, [editOld(disk.uri("run.sh"), "wor")]);
  expect(await server.exactPaths("world")).toEqual(["link.txt", "run.sh", "sub/deep/twin.sh"]);
  expect(fs.statSync(disk.at("run.sh")).mode & 0o777).toBe(0o750);
  expect([fs.lstatSync(disk.at("link.txt")).isSymbolicLink(), read(outside, "target.txt")]).toEqual([
    true,
    "world",
  ]);
});

test("a file with two names is edited once, and the other name says so", async () => {
  const disk = tempFolder({ "a.txt": "old" });
  fs.linkSync(disk.at("a.txt"), disk.at("b.txt"));
  const server = await startServer({ folders: [disk.root] });
  await server.ready();
  const outcomes = await replaceAll(server, "old", "older");
  expect(listRefusals(outcomes)).toEqual([undefined, "it is the same file as a.txt, which has been edited"]);
  expect(read(disk, "b.txt")).toBe("older");
});

test("an editor that has yet to reload an edited file neither hides its new text nor blocks the undo", async () => {
  const { server, disk } = await serveFiles({ "a.txt": "old" });
  server.open(disk.uri("a.txt"), "old");
  const replaced = await replaceAll(server, "old", "new");
  expect([await server.exactPaths("new"), await server.exactPaths("old")]).toEqual([["a.txt"], []]);
  const undone = await undoAll(server, replaced);
  expect([listRefusals(undone), read(disk, "a.txt")]).toEqual([[undefined], "old"]);
  server.open(disk.uri("a.txt"), "old, and typed");
  expect(listRefusals(await undoAll(server, undone))).toEqual(["it has unsaved changes"]);
  expect(await server.exactPaths("typed")).toEqual(["a.txt"]);
});

test("unsaved text protects an ignored file that was opened through a link", async () => {
  const { server, disk } = await serveFiles({ ".gitignore": "lib", "lib/store/a.txt": "old" });
  disk.link("lib/package", disk.at("lib/store"));
  await eventually(async () => expect(await server.exactPaths("old", { ignored: true })).toHaveLength(1));
  server.open(disk.uri("lib/package/a.txt"), "old, and typed");
  const outcomes = await sendEdits(server, [editOld(disk.uri("lib/store/a.txt"))]);
  expect(listRefusals(outcomes)).toEqual(["it has unsaved changes"]);
});

test("a doubtful guess is not trusted to encode new text, unless the match or a setting bears it out", async () => {
  const create = (word) => iconv.encode(`${word} = 1; // 囧`, "gbk");
  const { server, disk } = await serveFiles({ "a.txt": create("old") });
  const [{ encoding }] = await server.request("xun/doubtful", {});
  const { text } = await server.request("xun/content", { uri: disk.uri("a.txt") });
  const character = text.at(-1);
  const expected = [`its encoding, ${encoding}, is a doubtful guess, which xun.encodings can settle`];
  expect(listRefusals(await replaceAll(server, "old", character))).toEqual(expected);
  expect(fs.readFileSync(disk.at("a.txt"))).toEqual(create("old"));
  expect(listRefusals(await replaceAll(server, "old", "new"))).toEqual([undefined]);
  const doubled = await replaceAll(server, character, character.repeat(2));
  expect(listRefusals([...doubled, ...(await undoAll(server, doubled))])).toEqual([undefined, undefined]);

  server.configure({ encodings: { "a.txt": "gbk" } });
  await server.ready();
  await replaceAll(server, "new", "新");
  expect(fs.readFileSync(disk.at("a.txt"))).toEqual(create("新"));
});

test("a URI may be spelled as VS Code does, but not climb out of the workspace", async () => {
  const disk = tempFolder({ "project/c++ 源码/#1%.txt": "old", "secret.txt": "old" });
  const server = await startServer({ folders: [disk.at("project")] });
  const root = disk
    .uri("project")
    .replace(/^file:\/\/\/(\w):/, (_, drive) => `file:///${drive.toLowerCase()}%3A`);
  const uris = [`${root}/${encodeURIComponent("c++ 源码")}/%231%25.txt`, `${root}/..%2Fsecret.txt`];
  const outcomes = await sendEdits(
    server,
    uris.map((uri) => editOld(uri)),
  );
  expect(listRefusals(outcomes)).toEqual([undefined, "it is not in a workspace folder"]);
  expect([read(disk, "project/c++ 源码/#1%.txt"), read(disk, "secret.txt")]).toEqual(["cld", "old"]);
});

linuxTest("a write that fails midway leaves its file as it was, and the others are edited", async () => {
  const files = { grows: "old\n".repeat(1000), large: "old\n".repeat(2000), small: "old\n" };
  const { server, disk } = await serveFiles(files, { launcher: ["prlimit", "--fsize=4096:"] });
  const tooLarge = "the system's limit on a file's size is reached";
  expect(listRefusals(await replaceAll(server, "old", "newer"))).toEqual([tooLarge, tooLarge, undefined]);
  // It does not grow, so half of it is overwritten before the write fails.
  expect(listRefusals(await replaceAll(server, "old", "new", { include: ["large"] }))).toEqual([tooLarge]);
  expect(Object.keys(files).map((name) => read(disk, name))).toEqual([files.grows, files.large, "newer\n"]);
});

test("a shutdown waits for the edits that are under way", async () => {
  const files = manyFiles(300, () => "old");
  const { server, disk } = await serveFiles(files);
  const editing = sendEdits(server, await planReplacement(server, "old", "new"));
  await server.stop();
  expect(Object.keys(files).filter((name) => read(disk, name) !== "new")).toEqual([]);
  expect(await editing).toHaveLength(300);
});

test("an undo that JSON would swell past the limit on an answer is refused before the write", async () => {
  const text = "\x1b".repeat(45e6);
  const { server, disk } = await serveFiles({ ".gitignore": "big", big: text });
  const edits = [{ start: at(0, 0), end: at(0, text.length), text: "" }];
  const file = { uri: disk.uri("big"), encoding: "utf8", checksum: computeChecksum(text), edits };
  expect(listRefusals(await sendEdits(server, [file]))).toEqual([expect.stringContaining("limit of 250 MB")]);
  expect(fs.statSync(disk.at("big")).size).toBe(text.length);
});

test("in Restricted Mode, no file is edited through a link that leads out", async () => {
  const outside = tempFolder({ "a.txt": "old" });
  const { server, disk } = await serveFiles({}, { settings: { confineLinks: true } });
  disk.link("file", outside.at("a.txt"));
  disk.link("folder", outside.root);
  const outcomes = await sendEdits(
    server,
    ["file", "folder/a.txt"].map((name) => editOld(disk.uri(name))),
  );
  expect(listRefusals(outcomes)).toEqual(Array(2).fill(expect.stringContaining("Restricted Mode")));
  expect(read(outside, "a.txt")).toBe("old");
});

test("of requests that edit the same file at once, the first is applied whole and the others are refused", async () => {
  const { server, disk } = await serveFiles({ "a.txt": "old\n".repeat(20_000) });
  const plans = await Promise.all(
    ["one", "two", "three"].map((text) => planReplacement(server, "old", text)),
  );
  const outcomes = await Promise.all(plans.map((files) => sendEdits(server, files)));
  expect(listRefusals(outcomes.flat())).toEqual([undefined, CHANGED, CHANGED]);
  expect(read(disk, "a.txt")).toBe("one\n".repeat(20_000));
});

test("500 files are edited in one request", async () => {
  const { server } = await serveFiles(manyFiles(500, (file) => `${file} needle`));
  const replaced = await replaceAll(server, "needle", "thread");
  expect(await server.exactPaths("thread")).toHaveLength(500);
  await undoAll(server, replaced);
  expect(await server.exactPaths("needle")).toHaveLength(500);
});

test("a 15 MB file takes 250,000 edits, while searches are answered", { timeout: 120_000 }, async () => {
  const LINES = 250_000;
  const createText = (word) => `${word} 根据订单编号查询用户的收货地址 ${"x".repeat(22)}\r\n`.repeat(LINES);
  const text = createText("old");
  const { server, disk } = await serveFiles({ "big.txt": iconv.encode(text, "gbk"), "small.txt": "needle" });
  const edits = Array.from({ length: LINES }, (_, line) => ({
    start: at(line, 0),
    end: at(line, 3),
    text: "甲乙",
  }));
  const file = { uri: disk.uri("big.txt"), encoding: "gbk", checksum: computeChecksum(text), edits };
  const { size } = fs.statSync(disk.at("big.txt"));
  const editing = sendEdits(server, [file]);
  let answered = 0;
  for (let isOver = false; !isOver && fs.statSync(disk.at("big.txt")).size === size; answered++)
    isOver = await Promise.race([editing.then(() => true), server.search("needle").then(() => false)]);
  const [outcome] = await editing;
  expect(outcome.undo.edits).toHaveLength(LINES);
  expect(answered).toBeGreaterThan(5);
  expect(fs.readFileSync(disk.at("big.txt")).equals(iconv.encode(createText("甲乙"), "gbk"))).toBe(true);
  expect(await server.exactPaths("甲乙")).toEqual(["big.txt"]);
});
