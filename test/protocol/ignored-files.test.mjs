// `SearchParams.ignored`.
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { runXun } from "../support/cli.mjs";
import { eventually } from "../support/eventually.mjs";
import { afterTest, serveFiles, slowFiles, startServer, tempFolder } from "../support/fixtures.mjs";
import { listRefusals, replaceAll, undoAll } from "../support/replace.mjs";

const PROJECT = { ".gitignore": "node_modules/\n*.log", "a.txt": "needle", "node_modules/x/b.js": "needle" };
const BOTH = ["a.txt", "node_modules/x/b.js"];
/** Longer than the server holds a notification back. */
const QUIET_MS = 600;

const search = (server, query, options) =>
  server.search(query, { ignored: true, related: false, limit: 100_000, ...options });
const sortedPaths = ({ hits }) => hits.map(({ path }) => path).sort();
const listIndexes = (indexDir) => fs.readdirSync(indexDir).filter((name) => name.endsWith("-ignored"));

/** As a client does: searches again only when it is told to, until the answer is complete and passes `check`. */
async function follow(server, query, check = () => true, options) {
  for (;;) {
    const announced = server.received("xun/indexChanged").length;
    const result = await search(server, query, options);
    if (result.complete && check(result)) return result;
    await eventually(() => expect(server.received("xun/indexChanged").length).toBeGreaterThan(announced));
  }
}

const followPaths = (server, query, paths) =>
  follow(server, query, (result) => sortedPaths(result).join() === paths.join());

test("what rules leave out is searched and counted on request, but never version control's data", async () => {
  const hidden = [".git/x", ".hg/x", ".svn/x", "node_modules/x/.git/y", "node_modules/x/CVS/y"];
  const { server, disk, indexDir } = await serveFiles(
    {
      ...PROJECT,
      ...Object.fromEntries(hidden.map((path) => [path, "needle"])),
      "src/c.log": "needle",
      "src/.ignore": "deep",
      "src/deep/.gitignore": "!d.txt",
      "src/deep/d.txt": "needle",
      "out/e.txt": "needle",
    },
    { settings: { exclude: ["out", ".hg", ".svn"] } },
  );
  disk.link("node_modules/data", disk.at(".hg"));
  expect(await server.exactPaths("needle")).toEqual(["a.txt"]);
  expect(listIndexes(indexDir)).toEqual([]);
  const before = await server.status();

  const all = [...BOTH, "out/e.txt", "src/c.log", "src/deep/d.txt"];
  expect(sortedPaths(await follow(server, "needle"))).toEqual(all);
  expect(sortedPaths(await search(server, "ne+dle", { mode: "regex" }))).toEqual(all);
  const streamed = [];
  await server.stream("needle", { ignored: true }, (hits) => streamed.push(...hits));
  expect(sortedPaths({ hits: streamed })).toEqual(all);
  expect(await server.request("xun/count", { query: "needle", ignored: true })).toMatchObject({ files: 5 });
  expect(
    sortedPaths(await search(server, "needle", { within: disk.uri("src"), exclude: ["*.log"] })),
  ).toEqual(["src/deep/d.txt"]);
  expect(sortedPaths(await search(server, "needle", { files: [disk.uri("a.txt")] }))).toEqual(["a.txt"]);

  expect(await server.exactPaths("needle")).toEqual(["a.txt"]);
  const { files, textBytes, indexBytes } = before.folders[0];
  expect((await server.status()).folders).toMatchObject([{ files, textBytes, indexBytes }]);
});

test("the answer is incomplete while they are read, and the client is told as it grows", async () => {
  const files = Object.entries(slowFiles()).map(([path, text]) => [`lib/${path}`, text]);
  const { server } = await serveFiles({
    ".gitignore": "lib",
    "a.txt": "needle",
    ...Object.fromEntries(files),
  });
  expect(await search(server, "needle")).toMatchObject({ complete: false, hits: [{ path: "a.txt" }] });
  expect((await server.status()).state).toBe("ready");
  expect(await follow(server, "needle", undefined, { limit: 1 })).toMatchObject({ total: 1501 });
});

test("an ignored file that is written, changed or removed is announced and found", async () => {
  const { server, disk } = await serveFiles(PROJECT);
  await follow(server, "needle");
  disk.write("node_modules/new/deep/c.js", "needle");
  disk.write("d.log", "needle");
  await followPaths(server, "needle", ["a.txt", "d.log", "node_modules/new/deep/c.js", BOTH[1]]);
  disk.write("d.log", "thread");
  await followPaths(server, "thread", ["d.log"]);
  disk.remove("node_modules");
  expect(await follow(server, "needle", ({ total }) => total === 1, { limit: 0 })).toMatchObject({
    total: 1,
  });
});

test("the search after a replacement, an undo or a save in an ignored file sees it, with no watcher", async () => {
  const legacy = (word) => iconv.encode(`根据订单编号查询用户的收货地址 ${word}\r\n`, "gbk");
  const { server, disk } = await serveFiles(
    { ...PROJECT, "old.log": legacy("needle") },
    { settings: { watch: "poll", pollSeconds: 3600 } },
  );
  const expectPaths = async (query, paths) => {
    const result = await search(server, query);
    expect([sortedPaths(result), result.complete]).toEqual([paths, true]);
  };
  await follow(server, "needle");
  const replaced = await replaceAll(server, "needle", "线头", { ignored: true });
  expect(listRefusals(replaced)).toEqual([undefined, undefined, undefined]);
  expect(fs.readFileSync(disk.at("old.log"))).toEqual(legacy("线头"));
  await expectPaths("线头", [...BOTH, "old.log"]);
  await undoAll(server, replaced);
  await expectPaths("needle", [...BOTH, "old.log"]);

  disk.write(BOTH[1], "saved");
  server.open(disk.uri(BOTH[1]), "saved");
  await expectPaths("saved", [BOTH[1]]);
});

test("a warning about the workspace is not repeated for its ignored files", async () => {
  const { server } = await serveFiles(PROJECT, { settings: { exclude: ["[z-a]"] } });
  await follow(server, "needle");
  expect(server.shown().match(/An exclude setting is not applied/g)).toHaveLength(1);
});

test("with a cluster, ignored files are searched in the workspace, and a notice says that they are there alone", async () => {
  const cluster = http.createServer((_, response) => response.writeHead(403).end());
  await once(cluster.listen(0, "127.0.0.1"), "listening");
  afterTest(() => (cluster.closeAllConnections(), cluster.close()));
  const settings = { cluster: { url: `http://127.0.0.1:${cluster.address().port}` } };
  const { server, disk } = await serveFiles(PROJECT, { settings });
  expect(await follow(server, "needle", undefined, { within: disk.uri() })).not.toHaveProperty("notices");
  const result = await search(server, "needle");
  expect(sortedPaths(result)).toEqual(BOTH);
  expect(result.notices[0]).toMatch(/^A cluster has only the files that were pushed/);
});

test("changes to ignored files stop being announced once they are no longer searched", async () => {
  const { server, disk } = await serveFiles(PROJECT);
  await follow(server, "needle");
  await sleep(QUIET_MS);
  await search(server, "needle");
  server.notifications.length = 0;
  disk.write("first.log", "needle");
  await eventually(() => expect(server.received("xun/indexChanged")).toHaveLength(1));
  disk.write("second.log", "needle");
  await sleep(QUIET_MS);
  expect(server.received("xun/indexChanged")).toHaveLength(1);
  await followPaths(server, "needle", ["a.txt", "first.log", BOTH[1], "second.log"]);
});

test("a file that a new rule or setting moves from one index to the other is found once", async () => {
  const { server, disk, indexDir } = await serveFiles(PROJECT);
  await follow(server, "needle");
  disk.write(".gitignore", "a.txt");
  await eventually(async () => expect(await server.exactPaths("needle")).toEqual([BOTH[1]]));
  await followPaths(server, "needle", BOTH);
  server.configure({ exclude: ["node_modules"] });
  await eventually(async () => expect(await server.exactPaths("needle")).toEqual([]));
  await followPaths(server, "needle", BOTH);
  await server.stop();

  // The stored index of ignored files still has both.
  disk.remove(".gitignore");
  const next = await startServer({ folders: [disk.root], indexDir });
  await next.ready();
  const first = await search(next, "needle");
  expect([sortedPaths(first), first.total]).toEqual([BOTH, 2]);
});

test("a link from an ignored folder into the project adds no second hit", async () => {
  const { server, disk } = await serveFiles({ ...PROJECT, "pkg/c.js": "needle", "pkg/d.log": "needle" });
  disk.link("node_modules/pkg", disk.at("pkg"));
  disk.link("node_modules/.bin/c", disk.at("pkg/c.js"));
  expect(sortedPaths(await follow(server, "needle"))).toEqual([...BOTH, "pkg/c.js", "pkg/d.log"]);
});

test("Restricted Mode shows nothing that an ignored link leads out to, though it was indexed before", async () => {
  const { server, disk } = await serveFiles(PROJECT);
  disk.link("node_modules/out", tempFolder({ "secret.txt": "needle" }).root);
  await followPaths(server, "needle", ["a.txt", "node_modules/out/secret.txt", BOTH[1]]);
  server.configure({ confineLinks: true });
  const result = await search(server, "needle");
  expect([sortedPaths(result), result.total]).toEqual([BOTH, 2]);
});

test("an ignored file's unsaved text counts only with ignored files", async () => {
  const { server, disk } = await serveFiles(PROJECT);
  for (const path of [...BOTH, "unwritten.log", ".git/COMMIT_EDITMSG"]) server.open(disk.uri(path), "draft");
  server.open("untitled:Untitled-1", "draft");
  expect(sortedPaths(await search(server, "draft"))).toEqual(["Untitled-1", ...BOTH, "unwritten.log"]);
  expect((await follow(server, "needle")).hits).toEqual([]);
  expect(await server.exactPaths("draft")).toEqual(["Untitled-1", "a.txt"]);
  server.close(disk.uri(BOTH[1]));
  expect(sortedPaths(await search(server, "needle"))).toEqual([BOTH[1]]);
});

test("an ignored definition ranks below a mention in the project's tests, and its score says why", async () => {
  const { server } = await serveFiles({
    ".gitignore": "out",
    "out/widget/Widget.ts": "export class Widget {}\nnew Widget();",
    "test/a.test.ts": `widget\n${"other words ".repeat(2000)}`,
  });
  const { hits } = await follow(server, "Widget", undefined, { explain: true });
  expect(hits.map(({ path }) => path)).toEqual(["test/a.test.ts", "out/widget/Widget.ts"]);
  const { explanation, score } = hits[1];
  const values = (wanted) =>
    explanation.filter(({ operation }) => operation === wanted).map(({ value }) => value);
  const sum = values("add").reduce((total, value) => total + value);
  expect(values("multiply").reduce((product, value) => product * value, sum) / score).toBeCloseTo(1, 4);
  expect(explanation.map(({ name }) => name)).toContain("ignored or excluded");
  expect(sortedPaths(await search(server, "def:Widget -is:generated"))).toEqual(["out/widget/Widget.ts"]);
});

test("folders that come and go bring and take their ignored files", async () => {
  const { server, disk } = await serveFiles(PROJECT);
  await follow(server, "needle");
  const other = tempFolder({ ".gitignore": "*.log", "c.log": "needle" });
  server.changeFolders({ added: [other.root], removed: [disk.root] });
  await followPaths(server, "needle", ["c.log"]);
});

test("an index folder inside the workspace is in neither index", async () => {
  const disk = tempFolder(PROJECT);
  const server = await startServer({ folders: [disk.root], indexDir: disk.at("cache") });
  await follow(server, "needle");
  await eventually(() => {
    const [index] = listIndexes(disk.at("cache"));
    expect(fs.readdirSync(disk.at(`cache/${index}`))).toContain("manifest");
  });
  disk.write("last.txt", "needle");
  disk.write("last.log", "needle");
  await followPaths(server, "needle", ["a.txt", "last.log", "last.txt", BOTH[1]]);
  expect((await search(server, "path:cache")).hits).toEqual([]);
});

test("the stored index answers the next server at once, and clearing and reindexing cover it", async () => {
  const { server, disk, indexDir } = await serveFiles(PROJECT);
  const listSegments = () =>
    listIndexes(indexDir).flatMap((index) =>
      fs.readdirSync(`${indexDir}/${index}`).filter((name) => name.endsWith(".seg")),
    );
  const restart = async (running) => {
    await running.stop();
    const next = await startServer({ folders: [disk.root], indexDir });
    await next.ready();
    return next;
  };
  await follow(server, "needle");
  const second = await restart(server);
  const stored = listSegments();
  expect(stored).toHaveLength(1);
  expect(sortedPaths(await search(second, "needle"))).toEqual(BOTH);
  await follow(second, "needle");
  await second.request("xun/reindex", {});
  expect(listSegments()).toEqual([expect.not.stringContaining(stored[0])]);
  await second.request("xun/clear", {});
  expect(listIndexes(indexDir)).toEqual([]);
  await followPaths(second, "needle", BOTH);

  const third = await restart(second);
  await third.request("xun/reindex", {});
  expect(listIndexes(indexDir)).toEqual([]);
  await followPaths(third, "needle", BOTH);
  await third.stop();
  await runXun(["clear", "--index-dir", indexDir, disk.root]);
  expect(fs.readdirSync(indexDir)).toEqual([]);
});
