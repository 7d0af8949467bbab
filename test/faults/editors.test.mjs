// Texts that editors hold, where they and the disk disagree.
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { eventually } from "../support/eventually.mjs";
import { serveFiles } from "../support/fixtures.mjs";
import { finds } from "./support/fixtures.mjs";

const SOURCE = "// 根据订单编号查询用户的收货地址\r\nint find(void);\r\n";
const holds = (server, files) => eventually(async () => expect((await server.ready()).files).toBe(files));

test("an editor that shows a file in the wrong encoding hides none of its text, until it is edited", async () => {
  const misreadings = [
    ["gbk", "utf8"],
    ["gbk", "latin1"],
    ["utf8", "gbk"],
  ].map(([stored, shown]) => ({
    path: `${stored}-as-${shown}.c`,
    bytes: iconv.encode(SOURCE, stored),
    shown,
  }));
  const files = Object.fromEntries(misreadings.map(({ path, bytes }) => [path, bytes]));
  const { server, disk } = await serveFiles(files, { settings: { preferredEncoding: "gbk" } });
  for (const { path, bytes, shown } of misreadings)
    server.open(disk.uri(path), iconv.decode(bytes, shown).replaceAll("\r\n", "\n"));
  expect(await server.exactPaths("订单")).toEqual(Object.keys(files).sort());

  server.notify("textDocument/didChange", {
    textDocument: { uri: disk.uri("gbk-as-utf8.c"), version: 2 },
    contentChanges: [{ text: "rewritten" }],
  });
  expect(await server.exactPaths("rewritten")).toEqual(["gbk-as-utf8.c"]);
  expect(await server.exactPaths("订单")).toHaveLength(2);
});

test("an editor that shows a file of two encodings in one hides neither, and a hit says which lines it garbles", async () => {
  const bytes = Buffer.concat([iconv.encode(SOURCE, "gbk"), Buffer.from("// 取消订单\r\n")]);
  const { server, disk } = await serveFiles({ "a.c": bytes });
  server.open(disk.uri("a.c"), iconv.decode(bytes, "gbk"));
  const [{ encoding, lines }] = (await server.search("订单")).hits;
  expect([encoding, ...lines.map(({ line, garbled }) => [line, garbled])]).toEqual([
    "gbk",
    [0, undefined],
    [2, true],
  ]);
  expect((await server.request("xun/content", { uri: disk.uri("a.c") })).text).toBe(
    `${SOURCE}// 取消订单\r\n`,
  );
});

test("unsaved text is searched for a new file and a deleted one, but a file deleted without edits is gone", async () => {
  const { server, disk } = await serveFiles({ "edited.txt": "saved", "viewed.txt": "needle" });
  for (const path of ["edited.txt", "viewed.txt", "sub/new.txt"]) server.open(disk.uri(path), "needle");
  expect(await server.exactPaths("needle")).toEqual(["edited.txt", "sub/new.txt", "viewed.txt"]);
  for (const path of ["edited.txt", "viewed.txt"]) disk.remove(path);
  await holds(server, 0);
  expect(await server.exactPaths("needle")).toEqual(["edited.txt", "sub/new.txt"]);
  for (const path of ["edited.txt", "sub/new.txt"]) server.close(disk.uri(path));
  expect(await server.exactPaths("needle")).toEqual([]);
});

test("unsaved text follows the ignore rules as they change", async () => {
  const { server, disk } = await serveFiles({ ".gitignore": "*.log", "a.log": "saved", "a.txt": "saved" });
  for (const path of ["a.log", "a.txt", "new.log"]) server.open(disk.uri(path), "draft");
  expect(await server.exactPaths("draft")).toEqual(["a.txt"]);
  disk.write(".gitignore", "*.txt");
  await finds(server, "draft", ["a.log", "new.log"]);
});

test("a text that is saved stays found before the index has heard of the write", async () => {
  const settings = { watch: "poll", pollSeconds: 3600 };
  const { server, disk } = await serveFiles({ "a.txt": "before" }, { settings });
  disk.write("a.txt", "afterwards");
  server.open(disk.uri("a.txt"), "afterwards");
  expect(await server.exactPaths("afterwards")).toEqual(["a.txt"]);
});
