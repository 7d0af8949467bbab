// Several processes on one folder and one index.
import path from "node:path";
import { expect, test } from "vitest";
import { eventually } from "../support/eventually.mjs";
import { refusal } from "../support/failures.mjs";
import { runAlone } from "../support/sharing.mjs";
import { finds, project, stores, tempProbe } from "./support/fixtures.mjs";
import { assertNoOrphans, committedIn } from "./support/stored.mjs";
import { scan } from "./support/texts.mjs";

async function checkCommandLine({ xun, workspace }, query) {
  const { stdout, stderr } = await xun("search", "--json", "--limit", "1000", "-F", query);
  expect(stderr).toBe("");
  const paths = JSON.parse(stdout).hits.map((hit) => hit.path);
  expect(paths.sort()).toEqual(scan(workspace.files, query));
}

test("two servers and a command that start at once all answer rightly, and one of them writes", async () => {
  const setup = project(1, 200);
  setup.workspace.addBallast();
  const [first, second] = await Promise.all([setup.serve(), setup.serve(), checkCommandLine(setup, "user_")]);
  setup.workspace.write("a.txt", "needle");
  for (const server of [first, second]) {
    await finds(server, "needle", ["a.txt"]);
    await setup.workspace.check(server);
    expect(server.shown()).toBe("");
  }
  await eventually(async () => {
    const statuses = await Promise.all([first.status(), second.status()]);
    expect(statuses.map(({ folders }) => folders[0].storage).sort()).toEqual(["disk", "memory"]);
  });
});

test("others start and answer rightly while the writer keeps replacing and sweeping its segments", async () => {
  const setup = project(2, 100);
  const writer = await setup.serve();
  let isDone = false;
  const churn = (async () => {
    while (!isDone) {
      await writer.request("xun/reindex", {});
      await setup.workspace.check(writer, 1);
    }
  })();
  const visits = (async () => {
    for (let round = 0; round < 2; round++) {
      const reader = await setup.serve();
      await checkCommandLine(setup, "_id");
      await setup.workspace.check(reader);
      await reader.stop();
    }
  })().finally(() => (isDone = true));
  await Promise.all([churn, visits]);
  expect(writer.logged()).toBe("");
});

test("a second server takes over when the writer is killed, though its segments were swept meanwhile", async () => {
  const { workspace, indexDir, xun, serve } = project(3);
  await xun("index");
  const [writer, second] = [await serve(), await serve()];
  await stores(second, "memory");
  await writer.request("xun/reindex", {});
  await writer.kill();
  await stores(second, "disk");
  assertNoOrphans(indexDir);
  workspace.write("a.txt", "needle");
  await finds(second, "needle", ["a.txt"]);
  await eventually(() => expect(committedIn(indexDir)).toHaveLength(2));
  await second.kill();

  const probe = tempProbe();
  await workspace.check(await serve({ env: probe.env }));
  expect(probe.indexed()).toEqual([]);
});

test("only the writer changes the stored index, and the others say why they did not", async () => {
  const { workspace, indexDir, xun, serve } = project(4);
  await xun("index");
  const stored = committedIn(indexDir);
  const writer = await serve();
  expect(await xun("index")).toMatchObject({ status: 0, stdout: expect.stringMatching(/^60 files/) });
  for (const command of [["index", "--rebuild"], ["optimize"], ["clear"]]) {
    const stderr = expect.stringMatching(/another (Xun )?process/);
    const args = [...command, workspace.disk.root, "--index-dir", indexDir];
    expect(await runAlone(args), command.join(" ")).toMatchObject({ status: 2, stderr });
  }
  await expect((await serve()).request("xun/clear", {})).rejects.toMatchObject(
    refusal(/another Xun process/),
  );
  expect(committedIn(indexDir)).toEqual(stored);
  await workspace.check(writer);
});

test("a server under other excludes reads only what the stored index lacks, and leaves that index as it is", async () => {
  const { workspace, indexDir, serve } = project(5, 0);
  for (const name of ["a.txt", "one/b.txt", "two/c.txt"]) workspace.write(name, "needle");
  const visit = async (excluded, paths) => {
    const probe = tempProbe();
    const server = await serve({ settings: { exclude: [excluded] }, env: probe.env });
    expect(await server.exactPaths("needle", { maxLines: 0 })).toEqual(paths);
    await server.stop();
    return probe.indexed().map((file) => path.relative(workspace.disk.root, file));
  };
  await visit("one", ["a.txt", "two/c.txt"]);
  const stored = committedIn(indexDir);
  expect(await visit("two", ["a.txt", "one/b.txt"])).toEqual(["one/b.txt"]);
  expect(await visit("one", ["a.txt", "two/c.txt"])).toEqual([]);
  expect(await visit("two", ["a.txt", "one/b.txt"])).toEqual([]);
  expect(committedIn(indexDir)).toEqual(stored);
});
