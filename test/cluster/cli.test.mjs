import { expect, test } from "vitest";
import { runXun } from "../support/cli.mjs";
import { eventually } from "../support/eventually.mjs";
import { tempFolder } from "../support/fixtures.mjs";
import { isBulk, startProxy } from "./support/proxy.mjs";
import { CLUSTER_URL, newTeam } from "./support/team.mjs";

test("xun push fills the cluster, and xun search --url finds it from anywhere", async () => {
  const team = newTeam();
  const disk = tempFolder({ "src/a.txt": "连接数据库", "b.bin": Buffer.alloc(500) });
  expect(await team.xun(["push", disk.root, "--repo", "app"])).toMatchObject({
    status: 0,
    stdout: "Skipped b.bin: binary\napp: 1 file sent (15 B), 0 unchanged, 0 deleted, 1 skipped.\n",
  });
  const flags = ["--index-dir", tempFolder().root, "--timeout", "50"];
  const cwd = tempFolder({ "unrelated.txt": "数据库" }).root;
  expect(await team.xun(["search", "-l", "數據庫", ...flags], { cwd })).toMatchObject({
    status: 0,
    stdout: "app/src/a.txt\n",
  });
  expect(await team.xun(["search", "-F", "needle", ...flags], { cwd })).toMatchObject({
    status: 1,
    stdout: "",
  });
});

test("an answer that breaks off is asked for again, and spoils no output", async () => {
  const team = newTeam();
  await team.push({ "a.txt": "needle" });
  const proxy = await startProxy(async (_, forward) => ({
    ...(await forward()),
    isCutOff: proxy.requests.length === 1,
  }));
  const search = ["search", "--json", "needle", "--timeout", "50", "--index-dir", tempFolder().root];
  const { stdout } = await team.xun(search, { url: proxy.url });
  expect(JSON.parse(stdout)).toMatchObject({ total: 1, complete: true });
});

test("credentials come from the environment, and a refused file fails the push", async () => {
  const proxy = await startProxy((request, forward) =>
    isBulk(request) ? { status: 413, body: "" } : forward(),
  );
  const push = ["push", tempFolder({ "a.txt": "needle" }).root, "--repo", "app"];
  const team = newTeam();
  expect(await team.xun(push, { url: proxy.url })).toMatchObject({
    status: 2,
    stdout: expect.stringMatching(/^Refused a.txt: .*413/),
  });
  proxy.handle = () => ({ status: 401, body: "" });
  const { status, stderr } = await team.xun(push, {
    url: proxy.url,
    env: { XUN_CLUSTER_API_KEY: "c2VjcmV0" },
  });
  expect(proxy.requests.at(-1).headers.authorization).toBe("ApiKey c2VjcmV0");
  expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining("401") });
});

test.each([
  [["push", ".", "--repo", "app"], /--url/],
  [["push", "missing", "--repo", "app", "--url", CLUSTER_URL], /No such folder/],
  [["push", ".", "--repo", "org/app", "--url", CLUSTER_URL], /no slash/],
  [["push", ".", "--repo", "app", "--url", CLUSTER_URL, "--cluster-index", "*"], /lower-case/],
  [["push", ".", "--repo", "app", "--url", CLUSTER_URL, "--ca-file", "missing.pem"], /CA file/],
  [["push", ".", "--repo", "app", "--url", CLUSTER_URL, "--shards", "0"], /whole number/],
  [["search", "x", "--url", CLUSTER_URL.replace("//", "//ann:hunter2@")], /must not hold a user name/],
  [["search", "x", "--timeout", "1"], /need --url/],
])("xun %j is refused", async (args, cause) => {
  const { status, stderr } = await runXun(args, { cwd: tempFolder().root });
  expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringMatching(cause) });
  expect(stderr).not.toContain("hunter2");
});

test("--watch follows the folder, through an outage and through the folder's absence", async () => {
  const team = newTeam();
  const proxy = await startProxy();
  const disk = tempFolder({ "app/a.txt": "needle" });
  const { says } = team.watch(disk.at("app"), proxy.url);
  const holds = (paths) =>
    eventually(async () => expect(await team.holding("needle")).toEqual(paths), { everyMs: 200 });

  await says(/1 file sent/);
  disk.move("app/a.txt", "app/d/b.txt");
  await holds(["app/d/b.txt"]);

  const working = proxy.handle;
  proxy.handle = () => ({ status: 503, body: {} });
  disk.write("app/c.txt", "needle");
  await says(/503/);
  proxy.handle = working;
  await holds(["app/c.txt", "app/d/b.txt"]);
  await says(/1 file sent[^]*1 file sent[^]*1 file sent/);

  disk.move("app", "away");
  await says(/ENOENT/);
  await holds(["app/c.txt", "app/d/b.txt"]);
});
