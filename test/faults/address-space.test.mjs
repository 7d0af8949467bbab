import { expect } from "vitest";
import { binary } from "../support/binary.mjs";
import { run } from "../support/cli.mjs";
import { eventually } from "../support/eventually.mjs";
import { linuxTest, tempFolder } from "../support/fixtures.mjs";
import { isRunning, listDescendants } from "../support/processes.mjs";
import { finds, project } from "./support/fixtures.mjs";

/** Less than half of what one WebAssembly memory reserves by default. */
const LIMIT = `--as=${4 * 2 ** 30}`;
const launcher = ["prlimit", LIMIT];

linuxTest("commands work under ulimit -v, and keep their output and exit status", async () => {
  // Enough text for builder threads.
  const filler = Object.fromEntries([1, 2, 3, 4].map((n) => [`${n}.txt`, "some filler\n".repeat(800_000)]));
  const disk = tempFolder({ ...filler, "a.txt": "needle" });
  const indexDir = tempFolder().root;
  const search = (...args) =>
    run("prlimit", [
      LIMIT,
      process.execPath,
      binary(),
      "search",
      ...args,
      disk.root,
      "--index-dir",
      indexDir,
    ]);
  expect(await search("-l", "needle")).toEqual({ status: 0, stdout: `${disk.at("a.txt")}\n`, stderr: "" });
  expect((await search("-c", "filler")).stdout.match(/:800000$/gm)).toHaveLength(4);
  expect(await search("-l", "absent")).toMatchObject({ status: 1, stdout: "" });
  expect(await search("--regex", "(")).toMatchObject({ status: 2, stderr: expect.stringMatching(/\S/) });
});

linuxTest("a server works under ulimit -v, with jieba", async () => {
  const { workspace, serve } = project(1);
  const server = await serve({ launcher });
  await workspace.check(server);
  workspace.write("a.txt", "南京市长江大桥");
  await finds(server, "长江大桥", ["a.txt"]);
  expect(await server.exactPaths("长江大桥", { wholeWord: true })).toEqual(["a.txt"]);
  expect((await server.status()).segmenter).toEqual({ state: "jieba" });
  expect([await server.stop(), server.shown(), server.stderr]).toEqual([0, "", ""]);
});

linuxTest.for(["SIGTERM", "SIGINT", "SIGKILL"])("%s ends every process under ulimit -v", async (signal) => {
  const server = await project(2).serve({ launcher });
  const descendants = listDescendants(server.pid);
  expect(descendants).not.toEqual([]);
  server.process.kill(signal);
  expect(await server.exited).toBe(signal);
  await eventually(() => expect(descendants.filter(isRunning)).toEqual([]));
});
