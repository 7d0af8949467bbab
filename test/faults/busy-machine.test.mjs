// Stopping a process does to it what a busy machine or a sleeping laptop does: time passes, and no work is done.
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { eventually } from "../support/eventually.mjs";
import { refusal } from "../support/failures.mjs";
import { linuxTest, serveFiles, tempFolder } from "../support/fixtures.mjs";
import { listDescendants } from "../support/processes.mjs";

const REGEX = { mode: "regex" };
const WHOLE_WORD = { wholeWord: true };
/** To Intl.Segmenter, 防火 is a word in both. */
const FIREWALLS = { "part.txt": "数据库防火墙", "word.txt": "森林防火" };

/** Leaves the server with the clock that it has on Windows and macOS. */
function withoutThreadTimes() {
  const scratch = tempFolder({
    "preload.cjs": `const fs = require("fs"), open = fs.openSync;
      fs.openSync = (file, ...rest) => open(String(file).replace("/proc/thread-self", "/proc/absent"), ...rest);`,
  });
  return { nodeArgs: ["--require", scratch.at("preload.cjs")] };
}

async function stopFor(milliseconds, pids) {
  for (const pid of pids) process.kill(pid, "SIGSTOP");
  await sleep(milliseconds);
  for (const pid of pids) process.kill(pid, "SIGCONT");
}

linuxTest.for([
  ["its thread's", () => ({})],
  ["the process's", withoutThreadTimes],
])("a regex is charged %s processor time, and not the time that passes", async ([, options]) => {
  const files = { "slow.txt": `${"a".repeat(9000)}\nab`, "runaway.txt": `${"x".repeat(60)}!` };
  const { server } = await serveFiles(files, options());
  expect(await server.exactPaths("a[b]", REGEX)).toEqual(["slow.txt"]);
  // About a tenth of the limit's work, spread over three times its time.
  const answer = server.exactPaths("a.*[bc]", REGEX).catch((error) => error);
  for (let stop = 0; stop < 15; stop++) {
    await sleep(5);
    await stopFor(300, [server.pid]);
  }
  expect(await answer).toEqual(["slow.txt"]);
  await expect(server.search("(x+)+$", REGEX)).rejects.toMatchObject(refusal(/takes too long/));
});

test("the first whole-word search has jieba's boundaries", async () => {
  const { server } = await serveFiles(FIREWALLS);
  expect(await server.exactPaths("防火", WHOLE_WORD)).toEqual(["word.txt"]);
});

linuxTest("a whole-word search has jieba's boundaries although jieba answers late", async () => {
  const { server } = await serveFiles({ ...FIREWALLS, "other.txt": "我们的问题" });
  await server.search("问题", WHOLE_WORD);
  await eventually(async () => expect((await server.status()).segmenter.state).toBe("jieba"));
  const jieba = listDescendants(server.pid);
  const [, paths] = await Promise.all([stopFor(3000, jieba), server.exactPaths("防火", WHOLE_WORD)]);
  expect(paths).toEqual(["word.txt"]);
});
