// Files as people keep them, through the whole server.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { eventually } from "../support/eventually.mjs";
import { linuxTest, serveFiles, startServer, tempFolder } from "../support/fixtures.mjs";
import { residentBytes } from "../support/processes.mjs";
import { checkSearch } from "../support/run-case.mjs";
import { finds, OBEYING_MODES, project } from "./support/fixtures.mjs";
import { assertNoOrphans, committedIn } from "./support/stored.mjs";

const MB = 2 ** 20;

test("finds text after a late NUL, and at the end of a 5 MB line of distinct words and Han", async () => {
  const line = Array.from({ length: 400_000 }, (_, i) => `w${i.toString(36)} 数据`).join(",");
  const { server } = await serveFiles({
    "line.txt": `${line}needle`,
    "nul.log": `${"a line of the log\n".repeat(5000)}\0\nneedle`,
  });
  const ranges = { "line.txt": [`0:${line.length}-${line.length + 6}`], "nul.log": ["5001:0-6"] };
  await checkSearch(server, { query: "needle", exact: ["line.txt", "nul.log"], ranges });
});

linuxTest("keeps decomposed names and names that are not UTF-8 apart, also across a restart", async () => {
  const disk = tempFolder({ "caf\u00e9.txt": "needle composed", "cafe\u0301.txt": "needle cafe\u0301" });
  const rawName = (byte) =>
    Buffer.concat([Buffer.from(disk.at("n")), Buffer.from([byte]), Buffer.from(".txt")]);
  for (const byte of [0xfe, 0xff]) fs.writeFileSync(rawName(byte), `needle byte${byte}`);
  const options = { folders: [disk.root], indexDir: tempFolder().root };
  const first = await startServer(options);
  await first.ready();
  await first.stop();

  const server = await startServer(options);
  expect(await server.ready()).toMatchObject({ files: 4, skipped: 0 });
  expect(await server.exactPaths("caf\u00e9")).toEqual(["cafe\u0301.txt"]);
  expect(await server.exactPaths("needle name:caf\u00e9")).toHaveLength(2);
  const [{ uri }] = (await server.search("byte255", { related: false })).hits;
  expect(uri).toMatch(/\/n%FF\.txt$/);
  expect(await server.request("xun/content", { uri })).toEqual({ text: "needle byte255" });
  fs.writeFileSync(rawName(0xfe), "changed");
  await eventually(async () => expect(await server.exactPaths("changed")).toHaveLength(1));
});

linuxTest(
  "lists unreadable files and folders and a FIFO with their causes, until they can be read",
  async () => {
    const disk = tempFolder({ "a.txt": "needle", "locked.txt": "needle", "shut/b.txt": "needle" });
    execFileSync("mkfifo", [disk.at("pipe")]);
    for (const name of ["locked.txt", "shut"]) fs.chmodSync(disk.at(name), 0);
    const server = await startServer({ folders: [disk.root], ...OBEYING_MODES });
    await server.ready();
    const skipped = await server.request("xun/skipped", {});
    for (const name of ["locked.txt", "shut"]) fs.chmodSync(disk.at(name), 0o700);
    expect(skipped).toMatchObject([
      { path: "locked.txt", reason: expect.stringMatching(/permission/i) },
      { path: "pipe", reason: expect.stringMatching(/FIFO/) },
      { path: "shut", reason: expect.stringMatching(/permission/i) },
    ]);
    await finds(server, "needle", ["a.txt", "locked.txt", "shut/b.txt"]);
  },
);

test("sees a write of the same size with its mtime restored, while running and while off", async () => {
  const { workspace, serve } = project(1, 0);
  const overwrite = (text) => {
    workspace.write("a.txt", text);
    fs.utimesSync(workspace.disk.at("a.txt"), 1e9, 1e9);
  };
  overwrite("first");
  const server = await serve();
  overwrite("later");
  await finds(server, "later", ["a.txt"]);
  await server.stop();
  overwrite("third");
  expect(await (await serve()).exactPaths("third")).toEqual(["a.txt"]);
});

test("reads files again when their encoding is set or unset, while running and while off", async () => {
  const { workspace, serve } = project(2, 0);
  workspace.disk.write("a.txt", iconv.encode("// 根据订单编号查询用户的收货地址", "gbk"));
  const settings = { encodings: { "*.txt": "windows1252" } };
  const server = await serve({ settings });
  for (const [changed, paths] of [
    [{}, ["a.txt"]],
    [settings, []],
  ]) {
    server.configure(changed);
    await server.ready();
    expect(await server.exactPaths("订单")).toEqual(paths);
  }
  await server.stop();
  expect(await (await serve()).exactPaths("订单")).toEqual(["a.txt"]);
});

const SWITCHED_FILES = Number(process.env.XUN_SWITCHED_FILES ?? 1500);

test(
  "converges after a branch switch that changes, adds and removes many files",
  { timeout: 300_000 },
  async () => {
    const { workspace, serve } = project(3, SWITCHED_FILES);
    const server = await serve();
    [...workspace.files.keys()].forEach((path, i) => {
      if (i % 3 !== 0) workspace.remove(path);
      if (i % 3 !== 1) workspace.write(i % 3 === 0 ? path : `moved/${path}`, `switched ${i}`);
    });
    await finds(server, "switched", [...workspace.files.keys()]);
    await eventually(async () => expect((await server.ready()).files).toBe(workspace.files.size));
    await workspace.check(server);
  },
);

linuxTest("follows a log that keeps growing, in bounded memory and disk", { timeout: 400_000 }, async () => {
  const { workspace, indexDir, serve } = project(4, 0);
  const { disk } = workspace;
  // Hashes do not compress, so each version of the log has an index of over a megabyte.
  const logLine = (number) => `request ${createHash("sha256").update(`${number}`).digest("hex")}\n`;
  disk.write("app.log", Array.from({ length: 20_000 }, (_, i) => logLine(-i)).join(""));
  const server = await serve();
  const grow = async (rounds) => {
    const samples = [];
    for (let round = 0; round < rounds; round++) {
      fs.appendFileSync(disk.at("app.log"), logLine(`round ${round}`));
      // Closing an editor has its file read at once, where the watcher would slow down for a log.
      server.open(disk.uri("app.log"), "");
      server.close(disk.uri("app.log"));
      const { size } = fs.statSync(disk.at("app.log"));
      await eventually(async () => expect((await server.status()).folders[0].textBytes).toBe(size));
      samples.push(residentBytes(server.pid));
    }
    // Memory rises and falls by some 70 MB between collections, so one sample tells only where in that cycle it fell.
    return samples.sort((left, right) => left - right)[rounds >> 1];
  };
  const warm = await grow(25);
  await grow(25);
  expect((await grow(25)) - warm).toBeLessThan(45 * MB);
  fs.appendFileSync(disk.at("app.log"), "needle\n");
  await finds(server, "needle", ["app.log"]);
  await eventually(() => {
    expect(committedIn(indexDir)).toHaveLength(1);
    assertNoOrphans(indexDir);
  });
});
