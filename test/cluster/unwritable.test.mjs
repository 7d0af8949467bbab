// Indexes that take no writes for a while, in the states that the engines really put them in.
import { expect, test } from "vitest";
import { toRepoAlias } from "../../server/backends/cluster/schema";
import { eventually } from "../support/eventually.mjs";
import { tempFolder } from "../support/fixtures.mjs";
import { newTeam } from "./support/team.mjs";

const close = (team, index, isOn) => team.send("POST", `/${index}/${isOn ? "_close" : "_open"}`);
const block = (name) => (team, index, isOn) =>
  team.send("PUT", `/${index}/_settings`, { [`index.blocks.${name}`]: isOn });

test.each([
  ["closed", close],
  ["blocked for writes", block("write")],
  ["read-only", block("read_only")],
  ["on a full disk", block("read_only_allow_delete")],
])("--watch sends what changed while the index was %s", async (_, setState) => {
  const team = newTeam();
  const disk = tempFolder({ "gone.txt": "needle" });
  const watcher = team.watch(disk.root);
  await watcher.says(/1 file sent/);
  const [index] = await team.indexes();

  await setState(team, index, true);
  try {
    disk.write("new.txt", "needle");
    disk.remove("gone.txt");
    await watcher.says(/index_closed_exception|cluster_block_exception/);
  } finally {
    await setState(team, index, false);
  }
  await eventually(async () => expect(await team.holding("needle")).toEqual(["app/new.txt"]), {
    everyMs: 200,
  });
  expect(watcher.output()).not.toContain("Refused");
});

test.each([
  ["closed", close],
  ["blocked for reads", block("read")],
])("a search does not pass over a repository whose index is %s", async (_, setState) => {
  const team = newTeam();
  await team.push({ "a.txt": "needle" });
  const [index] = await team.indexes();
  await team.push({ "b.txt": "needle" }, { repo: "lib" });
  await setState(team, index, true);
  try {
    await expect(team.holding("needle")).rejects.toThrow(/index_closed_exception|cluster_block_exception/);
    expect(await team.push({ "b.txt": "thread" }, { repo: "lib" })).toMatchObject({ sent: 1 });
  } finally {
    await setState(team, index, false);
  }
});

test("a single push waits for a block to end", async () => {
  const team = newTeam();
  await team.push({});
  const [index] = await team.indexes();
  await block("write")(team, index, true);
  let lifted;
  const log = () => (lifted ??= block("write")(team, index, false));
  expect(await team.push({ "a.txt": "needle" }, { log })).toMatchObject({ sent: 1, refused: new Map() });
  expect(await lifted).toEqual({ acknowledged: true });
});

test("an alias that takes no writes fails the push, and no file is blamed", async () => {
  const team = newTeam();
  await team.push({});
  const add = {
    index: (await team.indexes())[0],
    alias: toRepoAlias(team.index, "app"),
    is_write_index: false,
  };
  await team.send("POST", "/_aliases", { actions: [{ add }] });
  await expect(team.push({ "a.txt": "needle" })).rejects.toThrow(/no write index/);
});
