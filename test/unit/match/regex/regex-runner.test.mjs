import { afterAll, expect, test } from "vitest";
import { RegexRunner } from "../../../../server/match/regex/regex-runner.ts";
import { runJob } from "../../../../server/match/regex/run-job.ts";
import { InputError } from "../../../../server/platform/errors.ts";
import { LIMITS } from "../../../../shared/limits.ts";

const runner = new RegexRunner();
afterAll(() => runner.close());

const session = (signal = new AbortController().signal) => runner.session(signal);
const pattern = (source, flags = "mu") => ({ source, flags });
const runaway = (signal) => session(signal).match([pattern("(a+)+$")], [`${"a".repeat(60)}!`]);

async function findOffsets(source, text) {
  const [[offsets]] = await session().match([pattern(source)], [text]);
  return [...offsets];
}

test("matches come by text, then by pattern", async () => {
  const found = await session().match([pattern("a+"), pattern("b", "giu")], ["aa😀a", "", "B"]);
  expect(found.map((lists) => lists.map((list) => list.join()))).toEqual([
    ["0,2,4,5", ""],
    ["", ""],
    ["", "0,1"],
  ]);
});

test.each([
  ["x*", "😀b\r\n\r\nc\n", [0, 0, 5, 5, 7, 7]],
  ["x*", "xab\nax", [0, 1, 4, 4, 5, 6]],
  ["$", "a\nb", [1, 1, 3, 3]],
  ["^", "", []],
])("/%s/ has at most one empty match on each line of %j", async (source, text, offsets) => {
  expect(await findOffsets(source, text)).toEqual(offsets);
});

test("matches stop at the limit for a file", async () => {
  const [[offsets]] = await session().match([pattern("a")], ["a".repeat(LIMITS.matchesPerFile + 5)]);
  expect(offsets.length).toBe(2 * LIMITS.matchesPerFile);
});

test("captures are given by where their match starts", async () => {
  const captures = await session().captures(pattern("(a)(b)?"), "ab a");
  expect(Object.fromEntries(captures)).toEqual({ 0: ["a", "b"], 3: ["a", ""] });
});

test("a runaway is stopped with a clear message, and other searches go on meanwhile", async () => {
  const stopped = runaway().catch((error) => error);
  expect(await Promise.race([stopped, findOffsets("b", "ab")])).toEqual([1, 2]);
  expect(await stopped).toBeInstanceOf(InputError);
  expect((await stopped).message).toMatch(/takes too long/);
  expect(await findOffsets("b", "ab")).toEqual([1, 2]);
});

test("more runaways than there are working threads keep no other search waiting until they are stopped", async () => {
  const controller = new AbortController();
  const runaways = Array.from({ length: 6 }, () => runaway(controller.signal).catch((error) => error));
  const first = await Promise.race([...runaways, findOffsets("b", "ab")]);
  controller.abort();
  expect(first).toEqual([1, 2]);
});

test("a search that is a little slow on each of many files is stopped as well", async () => {
  const slow = session();
  const scanAll = async () => {
    for (let file = 0; file < 2000; file++) await slow.match([pattern("(a+)+$")], [`${"a".repeat(21)}!`]);
  };
  await expect(scanAll()).rejects.toThrow(/takes too long/);
});

test("scanning refills the budget, but never beyond the limit", () => {
  const job = { patterns: [pattern("b")], texts: ["a".repeat(5_000_000)], wantsCaptures: false, budgetMs: 1 };
  // On a real clock, a scan slow enough to update the budget is also charged for the instant after the update.
  const clock = { elapsed: 0, lap: () => 10 };
  expect(runJob(job, clock, () => {}).budgetMs).toBe(LIMITS.regexMilliseconds);
});

test("aborted searches end at once and give their threads back", async () => {
  const controller = new AbortController();
  const searches = Promise.allSettled(Array.from({ length: 10 }, () => runaway(controller.signal)));
  const queued = findOffsets("b", "ab");
  controller.abort(new Error("no longer wanted"));
  expect(new Set((await searches).map(({ reason }) => reason.message))).toEqual(
    new Set(["no longer wanted"]),
  );
  expect(await queued).toEqual([1, 2]);
});
