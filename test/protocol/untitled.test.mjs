import { expect, test } from "vitest";
import { eventually } from "../support/eventually.mjs";
import { serveFiles, startServer } from "../support/fixtures.mjs";

const FIRST = "untitled:Untitled-1";

const findUris = async (server, query, options) =>
  (await server.search(query, { related: false, ...options })).hits.map(({ uri }) => uri).sort();

function change(server, uri, text) {
  server.notify("textDocument/didChange", { textDocument: { uri, version: 2 }, contentChanges: [{ text }] });
}

test("an untitled document is found by every mode and operator, and counted", async () => {
  const { server } = await serveFiles({ "a.txt": "hay" });
  server.open(FIRST, "one\n数据库 needle getUserName needle");
  expect((await server.search("needle")).hits).toMatchObject([
    { uri: FIRST, path: "Untitled-1", repo: "", encoding: "utf8", lines: [{ line: 1 }] },
  ]);
  const queries = ['"one 数据库"', "get*Name", "neadle~", "pinyin:sjk", "數據庫 -hay", "regex:ne+dle"];
  for (const query of [...queries, "name:untitled", "needle modified:<1d size:<1kb"])
    expect(await findUris(server, query), query).toEqual([FIRST]);
  for (const options of [{ mode: "literal" }, { mode: "regex" }, { wholeWord: true, caseSensitive: true }])
    expect(await findUris(server, "数据库", options)).toEqual([FIRST]);
  expect((await server.search("user absent")).hits).toMatchObject([{ uri: FIRST, kind: "related" }]);
  expect(await server.request("xun/count", { query: "needle" })).toMatchObject({ files: 1, matches: 2 });
  expect((await server.search("needle", { facets: true })).facets.repo).toEqual([]);
});

test("documents of one name stay apart, and keep their URIs as the client spelled them", async () => {
  const server = await startServer({});
  const uris = ["untitled:/c%3A/one/%E6%96%87%20a.txt", "untitled:/two/文 a.txt"];
  for (const uri of uris) server.open(uri, `needle ${uri}`);
  expect(await findUris(server, "needle")).toEqual(uris);
  expect(await server.exactPaths("needle")).toEqual(["文 a.txt", "文 a.txt"]);
  const respelled = "untitled:/c:/one/文 a.txt";
  expect(await findUris(server, "needle", { files: [respelled, "untitled:closed"] })).toEqual([uris[0]]);
  expect(await server.request("xun/content", { uri: respelled })).toEqual({ text: `needle ${uris[0]}` });
  expect((await server.request("xun/similar", { uri: respelled })).hits).toMatchObject([{ uri: uris[1] }]);
});

test("globs apply to the name, and a folder or a list of other files leaves it out", async () => {
  const { server, disk } = await serveFiles({ "a.txt": "needle" });
  const uri = `untitled:${disk.at("sub/b.md")}`;
  server.open(uri, "needle");
  expect(await findUris(server, "needle", { include: ["*.md"] })).toEqual([uri]);
  const scopes = [{ exclude: ["*.md"] }, { within: disk.uri() }, { within: "file:///" }];
  for (const scope of [...scopes, { files: [disk.uri("a.txt")] }]) {
    expect(await findUris(server, "needle", scope)).toEqual([disk.uri("a.txt")]);
    expect(await server.search("needle", { ...scope, limit: 0 })).toMatchObject({ total: 1 });
  }
});

test("each change is announced and searched, and a closed document is gone", async () => {
  const server = await startServer({});
  await server.ready();
  server.open(FIRST, "before");
  expect(await findUris(server, "before")).toEqual([FIRST]);
  await eventually(() => expect(server.received("xun/indexChanged")).not.toEqual([]));
  server.notifications.length = 0;
  change(server, FIRST, "afterwards");
  await eventually(() => expect(server.received("xun/indexChanged")).not.toEqual([]));
  expect(await findUris(server, "before")).toEqual([]);
  expect(await findUris(server, "afterwards")).toEqual([FIRST]);
  server.close(FIRST);
  expect(await findUris(server, "afterwards")).toEqual([]);
  await expect(server.request("xun/content", { uri: FIRST })).rejects.toThrow("is not open in an editor");
});

test("it outlasts a reindex, and is never stored", async () => {
  const { server, disk, indexDir } = await serveFiles({ "a.txt": "saved" });
  server.open(FIRST, "draft");
  await server.request("xun/reindex", {});
  expect(await findUris(server, "draft")).toEqual([FIRST]);
  expect((await server.status()).files).toBe(1);
  await server.stop();
  const next = await startServer({ folders: [disk.root], indexDir });
  expect(await findUris(next, "draft")).toEqual([]);
});

test("the limit on a file's size holds for it, and the log says so", async () => {
  const server = await startServer({ settings: { maxFileSizeMB: 1 } });
  server.open(FIRST, "needle ".repeat(200_000));
  expect(await findUris(server, "needle")).toEqual([]);
  expect(server.logged()).toContain(`${FIRST} is not searched: it is larger than xun.maxFileSizeMB`);
  server.configure({ maxFileSizeMB: 2 });
  expect(await findUris(server, "needle")).toEqual([FIRST]);
});
