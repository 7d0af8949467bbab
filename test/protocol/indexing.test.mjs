import fs from "node:fs";
import { expect, test } from "vitest";
import { eventually } from "../support/eventually.mjs";
import { CANCELLED } from "../support/failures.mjs";
import { linuxTest, serveFiles, slowFiles, startServer, tempFolder } from "../support/fixtures.mjs";
import { manyFiles } from "../support/scratch.mjs";

const SLOW = slowFiles();
const COUNT = Object.keys(SLOW).length;
const countHits = async (server) => (await server.exactPaths("needle")).length;

test("answers while it builds, and calls a result complete only once it is", async () => {
  const server = await startServer({ folders: [tempFolder(SLOW).root] });
  expect((await server.search("needle")).complete).toBe(false);
  const result = await eventually(
    async () => {
      const page = await server.search("needle", { limit: COUNT, maxLines: 0 });
      expect(page.complete).toBe(true);
      return page;
    },
    { seconds: 50 },
  );
  expect(result.hits).toHaveLength(COUNT);
});

test("answers in full from the old index during a reindex, and reports progress under the client's token", async () => {
  const { server } = await serveFiles(SLOW);
  let done = false;
  const reindex = server.request("xun/reindex", { workDoneToken: "job" }).finally(() => (done = true));
  do expect(await countHits(server)).toBe(COUNT);
  while (!done);
  expect(await reindex).toBeNull();
  expect(await countHits(server)).toBe(COUNT);
  const progress = server.received("$/progress");
  expect(progress.map(({ token, value }) => `${token}:${value.kind}`).join(" ")).toMatch(
    /^job:begin( job:report)+ job:end$/,
  );
});

test.for([
  ["its request", (_, reindex) => reindex.cancel()],
  ["its progress", (server) => server.notify("window/workDoneProgress/cancel", { token: 1 })],
])("keeps the old index, and its watcher, when a reindex is cancelled through %s", async ([, cancel]) => {
  const { server, disk } = await serveFiles(SLOW);
  const reindex = server.request("xun/reindex", { workDoneToken: 1 });
  await server.status();
  cancel(server, reindex);
  await expect(reindex).rejects.toMatchObject(CANCELLED);
  expect((await server.ready()).files).toBe(COUNT);
  disk.write("new.txt", "needle");
  await eventually(async () => expect(await countHits(server)).toBe(COUNT + 1));
});

test("answers both of two reindex requests that overlap", async () => {
  const { server } = await serveFiles(manyFiles(50, () => "needle"));
  expect(await Promise.all([server.request("xun/reindex", {}), server.request("xun/reindex", {})])).toEqual([
    null,
    null,
  ]);
  expect(await countHits(server)).toBe(50);
});

linuxTest("after a restart, reads only what changed meanwhile", async () => {
  const text = `needle\n${"the same line over and over\n".repeat(4000)}`;
  const { server, disk, indexDir } = await serveFiles(manyFiles(400, () => text));
  const bytesReadBy = ({ pid }) => Number(/rchar: (\d+)/.exec(fs.readFileSync(`/proc/${pid}/io`, "utf8"))[1]);
  expect(bytesReadBy(server)).toBeGreaterThan(400 * text.length);
  await server.stop();

  disk.write("d0/0.txt", "changed");
  disk.write("new.txt", "changed");
  disk.remove("d1/1.txt");
  const next = await startServer({ folders: [disk.root], indexDir });
  expect((await next.ready()).files).toBe(400);
  expect(bytesReadBy(next)).toBeLessThan(100 * text.length);
  expect(await next.exactPaths("changed")).toEqual(["d0/0.txt", "new.txt"]);
  expect(await countHits(next)).toBe(398);
});

test("after a restart, answers the very first search from the stored index", async () => {
  const { server, disk, indexDir } = await serveFiles(manyFiles(200, () => "needle"));
  await server.stop();
  expect(await countHits(await startServer({ folders: [disk.root], indexDir }))).toBe(200);
});

test("optimize leaves one segment, and clear indexes afresh, with the same hits", async () => {
  const { server, disk } = await serveFiles(manyFiles(50, () => "needle"));
  disk.write("d0/0.txt", "changed");
  await eventually(async () => expect(await server.exactPaths("changed")).toEqual(["d0/0.txt"]));
  expect(await server.request("xun/optimize", {})).toBeNull();
  expect((await server.status()).folders[0].segments).toBe(1);
  expect(await countHits(server)).toBe(49);
  expect(await server.request("xun/clear", {})).toBeNull();
  expect((await server.ready()).files).toBe(50);
  expect(await countHits(server)).toBe(49);
});
