import { expect, test } from "vitest";
import { eventually } from "../support/eventually.mjs";
import { linuxTest } from "../support/fixtures.mjs";
import { BAD_DISKS } from "./support/bad-disks.mjs";
import { finds, project, stores } from "./support/fixtures.mjs";
import { assertNoOrphans, committedIn } from "./support/stored.mjs";

linuxTest.for(Object.entries(BAD_DISKS))(
  "%s: says so once, goes on searching, and saves by itself once it can",
  { timeout: 120_000 },
  async ([, spoil]) => {
    const { workspace, indexDir, serve } = project(1, 200);
    const { options, cause, mend } = spoil(indexDir);
    workspace.addBallast();
    const server = await serve(options);
    await stores(server, "memory");
    workspace.write("a.txt", "needle");
    await finds(server, "needle", ["a.txt"]);
    await server.request("xun/reindex", {});
    await server.request("xun/optimize", {});
    await workspace.check(server);

    mend(server);
    await stores(server, "disk");
    await eventually(() => assertNoOrphans(indexDir));
    expect(committedIn(indexDir)).toHaveLength(1);
    await workspace.check(server);
    expect(server.shown().split("\n")).toEqual([expect.stringContaining(cause)]);
    expect(server.shown()).toContain(indexDir);
  },
);

test("the command line searches without a place for its index, and fails a rebuild that it cannot save", async () => {
  const { workspace, indexDir, xun } = project(2);
  workspace.write("a.txt", "needle");
  const stderr = expect.stringContaining(BAD_DISKS.fileForFolder(indexDir).cause);
  expect(await xun("search", "-l", "needle")).toEqual({
    status: 0,
    stdout: `${workspace.disk.at("a.txt")}\n`,
    stderr,
  });
  expect(await xun("index", "--rebuild")).toMatchObject({ status: 2, stderr });
  expect(await xun("clear")).toMatchObject({ status: 0, stdout: expect.stringMatching(/no index/) });
});
