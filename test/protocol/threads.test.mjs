// Searches that run on the pool of threads: counts, partial results, cancellation and runaway regular expressions.
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { LIMITS } from "../../shared/limits";
import { eventually } from "../support/eventually.mjs";
import { CANCELLED, refusal } from "../support/failures.mjs";
import { linuxTest, serveFiles } from "../support/fixtures.mjs";
import { cpuMilliseconds } from "../support/processes.mjs";

const FILES = 1200;
/** Scores differ by what only the text shows, so the final order is not the index's. */
const makeText = (at) =>
  `${at % 3 ? "alpha" : "ALPHA"}${" x".repeat(at % 50)} beta\n`.repeat(1 + (at % 4)) +
  (at % 2 ? "防火墙配置" : "国防火箭");
const MANY = Object.fromEntries(
  Array.from({ length: FILES }, (_, at) => [`d${at % 7}/${at}.txt`, makeText(at)]),
);
const RUNAWAY = ["(a+)+$", { mode: "regex" }];

async function stream(server, query, options) {
  const before = server.received("$/progress").length;
  const result = await server.search(query, { ...options, partialResultToken: "t" });
  const messages = server.received("$/progress").slice(before);
  expect(messages.filter(({ token }) => token !== "t")).toEqual([]);
  return { result, messages, hits: messages.flatMap(({ value }) => value.hits) };
}

test("all hits at once, streamed or not, are the first pages put together", async () => {
  const { server } = await serveFiles(MANY);
  await server.search("防火", { wholeWord: true });
  for (const [query, options, total] of [
    ["alpha beta", { explain: true, matches: true }, FILES],
    ["防火", { context: 1 }, FILES],
    ["防火墙", { wholeWord: true, related: false }, FILES / 2],
    ["alpha -ALPHA", { caseSensitive: true, related: false, sort: "-size" }, (2 * FILES) / 3],
    ["a(l)pha x", { mode: "regex", matches: true }, FILES - FILES / 50],
    ["alpha gamma", {}, 0],
  ]) {
    const whole = await server.search(query, { ...options, limit: 2 * FILES });
    expect(whole).toMatchObject({
      total,
      totalIsExact: true,
      complete: true,
      hits: { length: total || FILES },
    });
    expect((await server.search(query, { ...options, limit: 30 })).hits).toEqual(whole.hits.slice(0, 30));
    const late = await server.search(query, { ...options, offset: 500, limit: 30 });
    expect(late.hits).toEqual(whole.hits.slice(500, 530));
    const { result, hits } = await stream(server, query, { ...options, limit: 2 * FILES });
    expect({ ...result, hits }).toEqual(whole);
    expect(result.hits).toEqual([]);
  }
});

test("a count is that of all hits, follows the scope and unsaved text, and ignores paging", async () => {
  const { server, disk } = await serveFiles(MANY);
  const count = (query, options) => server.request("xun/count", { query, ...options });
  server.open(disk.uri("d0/0.txt"), "alpha alpha alpha beta");
  for (const [query, options] of [
    ["alpha beta", {}],
    ["alpha OR lph", { include: ["d0/**"] }],
    ["防火墙 path:d1", { wholeWord: true }],
    ["beta\\nalpha", { mode: "regex", exclude: ["d2/**"] }],
  ]) {
    const { hits } = await server.search(query, { ...options, limit: FILES, matches: true, related: false });
    const sum = (measure) => hits.reduce((total, hit) => total + measure(hit), 0);
    expect(hits.length).toBeGreaterThan(50);
    expect(await count(query, { ...options, limit: 1, offset: 5 })).toEqual({
      files: hits.length,
      lines: sum((hit) => hit.lineCount),
      matches: sum((hit) => hit.matches.length),
      complete: true,
    });
  }
  expect(await count("")).toEqual({ files: 0, lines: 0, matches: 0, complete: true });
  await expect(count("(", { mode: "regex" })).rejects.toMatchObject(refusal(/not valid/));
  await expect(server.search("a", { partialResultToken: {} })).rejects.toMatchObject(
    refusal(/partialResultToken/),
  );
});

test("a hit that is too large for an answer is streamed in parts", async () => {
  const lines = 3300;
  const { server } = await serveFiles({
    "a.log": `needle ${"x".repeat(400)}\n`.repeat(lines),
    "b.txt": "needle",
  });
  const everything = { maxLines: LIMITS.linesPerFile, context: LIMITS.contextLines, sort: "path" };
  const { hits } = await stream(server, "needle", everything);
  expect(hits.map(({ path, continued, lineCount }) => [path, continued, lineCount])).toEqual([
    ["a.log", undefined, lines],
    ["a.log", true, lines],
    ["b.txt", undefined, 1],
  ]);
  expect(hits.slice(0, 2).flatMap((hit) => hit.lines.map(({ line }) => line))).toEqual([
    ...Array(lines).keys(),
  ]);
});

linuxTest("a long count leaves typing answered, and stops working when it is cancelled", async () => {
  // The first line takes the regex tens of milliseconds, and the second earns that time: over ten seconds in all.
  const slow = `${"a".repeat(22)}!\n${"-".repeat(400_000)}\n`;
  const files = Object.fromEntries(Array.from({ length: 300 }, (_, at) => [`${at}.txt`, slow]));
  const { server } = await serveFiles({ ...files, "b.txt": "needle" });
  let isSettled = false;
  const counting = server.request("xun/count", { query: "(a+)+$", mode: "regex" });
  const outcome = counting.catch((error) => error).finally(() => (isSettled = true));
  expect(await server.exactPaths("needle")).toEqual(["b.txt"]);
  expect(await server.exactPaths("ne+dle", { mode: "regex" })).toEqual(["b.txt"]);
  expect(isSettled).toBe(false);
  const atCancel = cpuMilliseconds(server.pid);
  counting.cancel();
  expect(await outcome).toMatchObject(CANCELLED);
  await eventually(async () => {
    const before = cpuMilliseconds(server.pid);
    await sleep(300);
    expect(cpuMilliseconds(server.pid) - before).toBeLessThan(30);
  });
  expect(cpuMilliseconds(server.pid) - atCancel).toBeLessThan(2000);
});

test("more runaways than there are threads keep no other search waiting until they are stopped", async () => {
  const { server } = await serveFiles({ "a.txt": `${"a".repeat(60)}!`, "b.txt": "needle" });
  const runaways = Array.from({ length: 6 }, () => server.search(...RUNAWAY));
  const stopped = runaways.map((search) => search.catch((error) => error));
  expect(await Promise.race([...stopped, server.exactPaths("ne+dle", { mode: "regex" })])).toEqual(["b.txt"]);
  for (const search of runaways) search.cancel();
  await Promise.all(stopped);
  expect(await server.exactPaths("ne+dle", { mode: "regex" })).toEqual(["b.txt"]);
});

test("a regex that is a little slow on each of many files is stopped as well", async () => {
  const files = Object.fromEntries(
    Array.from({ length: 2000 }, (_, at) => [`${at}.txt`, `${"a".repeat(21)}!`]),
  );
  const { server } = await serveFiles(files);
  await expect(server.search(...RUNAWAY)).rejects.toMatchObject(refusal(/takes too long/));
});
