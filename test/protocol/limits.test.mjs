import fs from "node:fs";
import { expect, test } from "vitest";
import { LIMITS } from "../../shared/limits";
import { CANCELLED, refusal } from "../support/failures.mjs";
import { serveFiles, startServer, tempFolder } from "../support/fixtures.mjs";

const CAPPED = { nodeArgs: ["--max-old-space-size=256"] };
const RUNAWAY = ["(a+)+$", { mode: "regex" }];
const RUNAWAY_FILES = { "a.txt": `${"a".repeat(60)}!`, "b.txt": "needle" };
const nested = (depth) => `${"(a OR ".repeat(depth)}needle${")".repeat(depth)}`;
const terms = (count) => Array.from({ length: count }, (_, i) => `t${i}`).join(" OR ");

test("runs a query at each limit, and refuses one past it, under a memory cap", async () => {
  const long = "y".repeat(LIMITS.queryLength);
  const { server } = await serveFiles({ "a.txt": `needle t0 ${long}` }, CAPPED);
  for (const [within, beyond, options] of [
    [long, `${long}y`],
    [long, "y".repeat(20_000_000), { mode: "literal" }],
    [nested(LIMITS.queryNesting), nested(LIMITS.queryNesting + 1)],
    [terms(LIMITS.queryTerms), terms(LIMITS.queryTerms + 1)],
  ]) {
    await expect(server.search(beyond, options)).rejects.toMatchObject(refusal(/limit|at most|more than/));
    expect(await server.exactPaths(within, options)).toEqual(["a.txt"]);
  }
});

test("searches a 50 MB log under a memory cap", async () => {
  const line = "2026-01-01 12:00:00 INFO 请求 served in 3 ms\n";
  const lines = Math.ceil(50e6 / Buffer.byteLength(line));
  const { server } = await serveFiles({ "app.log": `${line.repeat(lines)}needle` }, CAPPED);
  expect((await server.search("needle")).hits[0].lines).toMatchObject([{ line: lines, ranges: [[0, 6]] }]);
  expect((await server.search("served")).hits[0]).toMatchObject({ lineCount: lines, lines: { length: 5 } });
});

test("counts and shows all lines of a file with ten million matches, under a memory cap", async () => {
  const { server } = await serveFiles({ "a.txt": `${"x".repeat(1000)}\n`.repeat(10_000) }, CAPPED);
  const { hits, notices } = await server.search("x");
  expect([hits[0].lineCount, hits[0].lines[0].ranges.length, notices]).toEqual([10_000, 1000, undefined]);
  const counts = { files: 1, lines: 10_000, matches: 10_000_000, complete: true };
  expect(await server.request("xun/count", { query: "x" })).toEqual(counts);
});

test("says so when a line has more matches than it may mark, and still counts them all", async () => {
  const { server } = await serveFiles({ "a.csv": "0,".repeat(3_000_000) }, CAPPED);
  const { hits, notices } = await server.search("0");
  expect(hits[0].lines[0].ranges).toHaveLength(LIMITS.rangesPerLine);
  expect(notices.join()).toMatch(/first 10000 matches of a line in a\.csv/);
  expect(await server.request("xun/count", { query: "0" })).toMatchObject({ lines: 1, matches: 3_000_000 });
});

test("skips a file past the size limit without reading it", async () => {
  const disk = tempFolder({ "huge.txt": "needle\n".repeat(10_000), "a.txt": "needle" });
  fs.truncateSync(disk.at("huge.txt"), 5 * 2 ** 30);
  const server = await startServer({ folders: [disk.root], ...CAPPED });
  await server.ready();
  expect(await server.request("xun/skipped", {})).toMatchObject([
    { path: "huge.txt", reason: expect.stringMatching(/large/i) },
  ]);
  expect(await server.exactPaths("needle")).toEqual(["a.txt"]);
});

test("stops a runaway regex with a message, and answers other requests meanwhile", async () => {
  const { server } = await serveFiles(RUNAWAY_FILES);
  let stopped = false;
  const runaway = server.search(...RUNAWAY).finally(() => (stopped = true));
  const refused = expect(runaway).rejects.toMatchObject(refusal(/regular expression|pattern|regex/i));
  let answered = 0;
  for (; !stopped; answered++) expect(await server.exactPaths("needle")).toEqual(["b.txt"]);
  await refused;
  expect(answered).toBeGreaterThan(10);
  expect(await server.exactPaths("ne+dle", { mode: "regex" })).toEqual(["b.txt"]);
});

test("answers a search that is cancelled while it runs with RequestCancelled", async () => {
  const { server } = await serveFiles(RUNAWAY_FILES);
  const running = server.search(...RUNAWAY);
  await server.status();
  running.cancel();
  await expect(running).rejects.toMatchObject(CANCELLED);
  expect(await server.exactPaths("ne+dle", { mode: "regex" })).toEqual(["b.txt"]);
});

test("refuses an answer past the limit, of one file or of many, and gives the same hits a page at a time", async () => {
  const lines = (count) => `needle ${"x".repeat(400)}\n`.repeat(count);
  const files = Object.fromEntries([..."abcdefgh"].map((name) => [`${name}.txt`, lines(500)]));
  const { server } = await serveFiles({ ...files, "z.log": lines(50_000) }, CAPPED);
  const everything = { maxLines: LIMITS.linesPerFile, context: LIMITS.contextLines, sort: "path" };
  const tooLarge = refusal(/larger than the limit of 250 MB/);
  await expect(server.search("needle", { ...everything, offset: 8 })).rejects.toMatchObject(tooLarge);
  await expect(server.search("needle", { ...everything, limit: 8 })).rejects.toMatchObject(tooLarge);
  const { hits } = await server.search("needle", { ...everything, offset: 7, limit: 1 });
  expect(hits.map(({ path, lines }) => [path, lines.length])).toEqual([["h.txt", 500]]);
});

test("a late page of all lines does not hold the lines of the pages before it, under a memory cap", async () => {
  const text = `needle ${"x".repeat(50)}\n`.repeat(10_000);
  const names = Array.from({ length: 150 }, (_, index) => `${100 + index}.txt`);
  const { server } = await serveFiles(Object.fromEntries(names.map((name) => [name, text])), CAPPED);
  const options = { maxLines: LIMITS.linesPerFile, sort: "path", limit: 1, matches: true, explain: true };
  const [first] = (await server.search("needle", options)).hits;
  const last = await server.search("needle", { ...options, offset: 149 });
  expect(last.complete).toBe(true);
  expect(last.hits).toEqual([{ ...first, path: "249.txt", uri: expect.stringMatching(/249\.txt$/) }]);
});
