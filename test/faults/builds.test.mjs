// What happens while, and instead of, a build.
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { eventually } from "../support/eventually.mjs";
import { CANCELLED } from "../support/failures.mjs";
import { finds, project, tempProbe } from "./support/fixtures.mjs";
import { assertNoOrphans, committedIn } from "./support/stored.mjs";

/** Sorts last, so a build that stalls on it has read the files before it. */
const LAST = "z.txt";

function reaches(probe, workspace) {
  return eventually(() => expect(probe.indexed()).toContain(workspace.disk.at(LAST)), { seconds: 50 });
}

async function stalledReindex() {
  const setup = project(1, 100);
  setup.workspace.addBallast().write(LAST);
  await setup.xun("index");
  const probe = tempProbe({ stallsOn: LAST });
  const server = await setup.serve({ env: probe.env });
  const reindex = server.request("xun/reindex", {});
  await reaches(probe, setup.workspace);
  return { ...setup, probe, server, reindex };
}

test("edits during a reindex are found at once, and outlast it", async () => {
  const { workspace, probe, server, reindex } = await stalledReindex();
  workspace.remove("d1/1.txt");
  for (const path of ["d0/0.txt", "new.txt"]) workspace.write(path, "needle");
  await finds(server, "needle", ["d0/0.txt", "new.txt"]);
  probe.letGo();
  await reindex;
  expect(await server.exactPaths("needle")).toEqual(["d0/0.txt", "new.txt"]);
  expect((await server.status()).files).toBe(workspace.files.size);
  await workspace.check(server);
});

test("a cancelled reindex leaves the stored index as it was", async () => {
  const { workspace, indexDir, server, reindex } = await stalledReindex();
  const before = committedIn(indexDir);
  reindex.cancel();
  await expect(reindex).rejects.toMatchObject(CANCELLED);
  expect(committedIn(indexDir)).toEqual(before);
  assertNoOrphans(indexDir);
  await workspace.check(server);
});

test("a build that is killed goes on from its last commit", async () => {
  const { workspace, indexDir, start, serve } = project(2, 120);
  workspace.addBallast().write(LAST);
  const killed = await start({ env: tempProbe({ stallsOn: LAST }).env });
  await eventually(() => expect(committedIn(indexDir).length).toBeGreaterThan(1), { seconds: 50 });
  await killed.kill();
  const probe = tempProbe();
  await workspace.check(await serve({ env: probe.env }));
  expect(probe.indexed()).toContain(workspace.disk.at(LAST));
  expect(probe.indexed().length).toBeLessThan(90);
});

test("an encoding set during a build holds for the files that were being read", async () => {
  const { workspace, start } = project(3, 12);
  workspace.addBallast().write(LAST);
  workspace.disk.write("y.txt", iconv.encode("Привет", "koi8r"));
  const probe = tempProbe({ stallsOn: LAST });
  const server = await start({ env: probe.env, settings: { encodings: { "y.txt": "windows1252" } } });
  await reaches(probe, workspace);
  server.configure({ encodings: { "y.txt": "koi8r" } });
  await server.request("xun/skipped", {});
  probe.letGo();
  await server.ready();
  expect(await server.exactPaths("Привет")).toEqual(["y.txt"]);
});

test.for([
  ["a small build", (workspace) => workspace],
  ["a build on threads", (workspace) => workspace.addBallast()],
])("lists a file that makes %s throw as skipped, and indexes all others", async ([, grow]) => {
  const { workspace, serve } = project(4);
  grow(workspace).disk.write("d3/bad.txt", "needle");
  const server = await serve({ env: tempProbe({ throwsOn: "bad.txt" }).env });
  expect((await server.status()).files).toBe(60);
  expect(await server.request("xun/skipped", {})).toContainEqual(
    expect.objectContaining({ path: "d3/bad.txt", reason: "could not be indexed: Invalid string length" }),
  );
  await workspace.check(server);
  await server.stop();
  await finds(await serve(), "needle", ["d3/bad.txt"]);
});

test.for([
  ["the indexer's thread", (workspace) => workspace, /indexer stopped .*Starting it again/],
  ["a builder thread", (workspace) => workspace.addBallast(), /trying again: a builder thread failed/],
])("says so when %s crashes, and recovers", async ([, grow, message]) => {
  const { workspace, serve } = project(5);
  grow(workspace).write(LAST);
  const server = await serve({ env: tempProbe({ crashesOn: LAST }).env });
  expect(server.shown()).toMatch(message);
  await workspace.check(server);
  workspace.write("a.txt", "needle");
  await finds(server, "needle", ["a.txt"]);
  expect((await server.status()).folders[0].storage).toBe("disk");
});

test("gives up on an indexer that keeps crashing, says why in the status, and answers from the stored index", async () => {
  const { workspace, serve, xun } = project(6);
  workspace.write("a.txt", "needle");
  await xun("index");
  const server = await serve({ env: tempProbe({ crashesOn: LAST, crashesAgain: true }).env });
  expect(await server.status()).not.toHaveProperty("failure");
  workspace.write(LAST);
  await eventually(
    () => expect(server.received("xun/statusChanged").at(-1).failure).toMatch(/a fault in a library/),
    { seconds: 40 },
  );
  expect(server.shown()).toMatch(/Results no longer follow the files/);
  expect(await server.search("needle", { related: false })).toMatchObject({
    hits: [{ path: "a.txt" }],
    complete: false,
  });
});
