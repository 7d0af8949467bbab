import fs from "node:fs";
import { expect, onTestFinished } from "vitest";
import { eventually } from "../support/eventually.mjs";
import { linuxTest, serveFiles, tempFolder } from "../support/fixtures.mjs";
import { listDescendants, isRunning } from "../support/processes.mjs";
import { KillTrials } from "./support/kill-trials.mjs";

linuxTest(
  "after a kill during a build, commit, merge or reindex, the next start resumes, is right and leaves no orphans",
  { timeout: 240_000 },
  async () => {
    const trials = new KillTrials(7);
    onTestFinished(() => trials.dispose());
    const interrupted = new Set();
    for (let count = 0; count < 8 || interrupted.size < 4; count++) {
      const { work, wasInterrupted } = await trials.next();
      if (wasInterrupted) interrupted.add(work);
    }
    expect([...interrupted].sort()).toEqual(["build", "edit", "merge", "reindex"]);
  },
);

linuxTest("a loaded jieba goes with a server that is killed, and leaves no files", async () => {
  const temporary = tempFolder().root;
  const { server } = await serveFiles({ "a.txt": "数据库连接池" }, { env: { TMPDIR: temporary } });
  await server.search("连接池");
  await eventually(async () => expect((await server.status()).segmenter.state).toBe("jieba"), {
    seconds: 50,
  });
  const children = listDescendants(server.pid);
  expect(children).toHaveLength(1);
  await server.kill();
  await eventually(() => expect(children.filter(isRunning)).toEqual([]));
  expect(fs.readdirSync(temporary)).toEqual([]);
});
