import fs from "node:fs";
import { expect, test } from "vitest";
import { readCatalog } from "../../server/backends/cluster/catalog";
import { FIRST_MAPPING_VERSION, MAPPING_VERSION } from "../../server/backends/cluster/schema";
import { idf, MAX_TF_SCORE } from "../../server/scoring/bm25";
import { tempFolder } from "../support/fixtures.mjs";
import { manyFiles } from "../support/scratch.mjs";
import { isBulk, startProxy } from "./support/proxy.mjs";
import { NEVER, newTeam } from "./support/team.mjs";

const FORTY = manyFiles(40, (i) => `needle ${i}`);
const SMALL_REQUESTS = { requestBytes: 4000 };
const engineFault = (status, type) => ({ status, error: { type, reason: "as the test wants" } });

/** Lets `count` bulk requests through, and refuses the rest for good. */
function cutOffAfter(count) {
  let left = count;
  return startProxy((request, forward) =>
    isBulk(request) && left-- <= 0 ? { status: 403, body: {} } : forward(),
  );
}

test("a push sends what has changed in content, and deletes what is gone", async () => {
  const team = newTeam();
  const disk = tempFolder({
    "same.txt": "needle",
    "edit.txt": "needle",
    "gone.txt": "needle",
    "bin.txt": "needle",
  });
  expect(await team.pushFolder(disk.root)).toMatchObject({ sent: 4, unchanged: 0, deleted: 0 });

  fs.utimesSync(disk.at("same.txt"), 1000, 1000);
  disk.write("edit.txt", "thread");
  disk.remove("gone.txt");
  disk.write("bin.txt", Buffer.concat([Buffer.alloc(500), Buffer.from("\x01\x02needle")]));
  const report = await team.pushFolder(disk.root);
  expect(report).toMatchObject({
    sent: 1,
    unchanged: 1,
    deleted: 2,
    skipped: new Map([["bin.txt", "binary"]]),
  });
  expect(await team.holding("needle")).toEqual(["app/same.txt"]);
  expect(await team.holding("thread")).toEqual(["app/edit.txt"]);
});

test("a push keeps to the ignore rules, and follows no link out of its folder", async () => {
  const team = newTeam();
  const outside = tempFolder({ "d/secret.txt": "needle" });
  const disk = tempFolder({ ".gitignore": "*.log", "a.log": "needle", "a.txt": "needle" });
  disk.link("file-link", outside.at("d/secret.txt"));
  disk.link("folder-link", outside.at("d"));
  await team.pushFolder(disk.root);
  expect(await team.holding("needle")).toEqual(["app/a.txt"]);
});

test("a file that becomes a link out of the folder during a push is not sent", async () => {
  const team = newTeam();
  const outside = tempFolder({ "secret.txt": "secret" });
  const disk = tempFolder({ ...FORTY, "z.txt": "plain" });
  const proxy = await startProxy((request, forward) => {
    if (isBulk(request)) {
      disk.remove("z.txt");
      disk.link("z.txt", outside.at("secret.txt"));
    }
    return forward();
  });
  const { skipped } = await team.pushFolder(disk.root, { ...SMALL_REQUESTS, cluster: { url: proxy.url } });
  expect(skipped.get("z.txt")).toMatch(/link/);
  expect(await team.holding("secret")).toEqual([]);
});

test("names that are not UTF-8 stay apart, and are known again", async () => {
  const team = newTeam();
  const disk = tempFolder();
  for (const byte of [0xb5, 0xb6])
    fs.writeFileSync(Buffer.from([...Buffer.from(`${disk.root}/`), byte]), "needle");
  await team.pushFolder(disk.root);
  expect(await team.pushFolder(disk.root)).toMatchObject({ sent: 0, unchanged: 2, deleted: 0 });
  expect(await team.holding("needle")).toEqual(["app/%B5", "app/%B6"]);
});

test("requests keep to their size, and a push that was cut off goes on where it stopped", async () => {
  const team = newTeam();
  const proxy = await cutOffAfter(2);
  await expect(team.push(FORTY, { ...SMALL_REQUESTS, cluster: { url: proxy.url } })).rejects.toThrow(/403/);
  const bulks = proxy.requests.filter(isBulk);
  for (const { body } of bulks)
    expect(Buffer.byteLength(body)).toBeLessThanOrEqual(SMALL_REQUESTS.requestBytes);

  const stored = (bulks[0].body + bulks[1].body).match(/^\{"index"/gm).length;
  expect(await team.push(FORTY)).toMatchObject({ unchanged: stored, sent: 40 - stored });
  expect(await team.holding("needle")).toHaveLength(40);
});

test("a push backs off on 429, for a whole request and for single files", async () => {
  const team = newTeam();
  const times = [];
  const proxy = await startProxy(async (request, forward) => {
    if (!isBulk(request)) return forward();
    if (times.push(performance.now()) === 1) return { status: 429, body: {} };
    if (times.length > 2) return forward();
    const { body } = await forward(request.body.split("\n").slice(2).join("\n"));
    return { body: { items: [{ index: engineFault(429, "rejected_execution_exception") }, ...body.items] } };
  });
  expect(await team.push(FORTY, { cluster: { url: proxy.url } })).toMatchObject({ sent: 40 });
  expect(proxy.requests.filter(isBulk).map(({ body }) => body.match(/^\{"index"/gm).length)).toEqual([
    40, 40, 1,
  ]);
  expect(times[1] - times[0]).toBeGreaterThan(100);
  expect(await team.holding("needle")).toHaveLength(40);
});

test("a push gives up on a cluster that keeps turning it away", async () => {
  const proxy = await startProxy((request, forward) =>
    isBulk(request) ? { status: 429, body: {} } : forward(),
  );
  await expect(newTeam().push(FORTY, { retries: 1, cluster: { url: proxy.url } })).rejects.toThrow(/429/);
  expect(proxy.requests.filter(isBulk)).toHaveLength(2);
});

test("a file that the cluster refuses is named, and the others are stored", async () => {
  const team = newTeam();
  const proxy = await startProxy((request, forward) => {
    if (request.body.length > 20_000) return { status: 413, body: "" };
    return forward(request.body.replace('"path":"odd.txt"', '"unknown":1'));
  });
  const large = Array.from({ length: 2000 }, (_, i) => `needle${i}`).join(" ");
  const files = { ...FORTY, "odd.txt": "needle", "large.txt": large };
  const { refused } = await team.push(files, { cluster: { url: proxy.url } });
  expect(Object.fromEntries(refused)).toEqual({
    "odd.txt": expect.stringContaining("strict_dynamic_mapping_exception"),
    "large.txt": expect.stringContaining("413"),
  });
  expect(await team.holding("needle")).toHaveLength(40);
});

test("a rebuild leaves no gap, keeps the other repositories, and leaves no old index", async () => {
  const team = newTeam();
  await team.push({ "lib.txt": "needle" }, { repo: "lib" });
  await team.push({ "a.txt": "needle" });
  const before = await team.indexes();

  const seen = new Set();
  let rebuilding = true;
  const rebuilt = team.push({ "a.txt": "needle new" }, { rebuild: true }).finally(() => (rebuilding = false));
  while (rebuilding) seen.add((await team.holding("needle")).join());
  await rebuilt;
  expect([...seen]).toEqual(["app/a.txt,lib/lib.txt"]);
  expect(await team.holding("new")).toEqual(["app/a.txt"]);
  const after = await team.indexes();
  expect(after).toHaveLength(2);
  expect(after.filter((name) => before.includes(name))).toHaveLength(1);
});

test("a rebuild that was cut off changes no search, and goes on where it stopped", async () => {
  const team = newTeam();
  await team.push({ "old.txt": "needle" });
  const cluster = { url: (await cutOffAfter(1)).url };
  await expect(team.push(FORTY, { ...SMALL_REQUESTS, rebuild: true, cluster })).rejects.toThrow(/403/);
  expect(await team.holding("needle")).toEqual(["app/old.txt"]);
  expect((await team.push(FORTY, { rebuild: true })).unchanged).toBeGreaterThan(0);
  expect(await team.holding("needle")).toHaveLength(40);
});

test("shards and replicas are set, kept by a rebuild, and shards changed only by one", async () => {
  const team = newTeam();
  const sizing = async () => {
    const [{ settings }] = Object.values(await team.send("GET", `/${team.index}/_settings`));
    return [settings.index.number_of_shards, settings.index.number_of_replicas];
  };
  await team.push({}, { shards: 2, replicas: 0 });
  expect(await sizing()).toEqual(["2", "0"]);
  await team.push({}, { replicas: 2 });
  await team.push({}, { rebuild: true });
  expect(await sizing()).toEqual(["2", "2"]);
  await expect(team.push({}, { shards: 3 })).rejects.toThrow(/--rebuild/);
  await team.push({}, { shards: 3, rebuild: true });
  expect(await sizing()).toEqual(["3", "2"]);
});

test("an unknown mapping version is refused, and only an older one can be rebuilt", async () => {
  const team = newTeam();
  const files = { "a.txt": "needle" };
  const markAs = (version, properties) =>
    team.send("PUT", `/${team.index}-app-*/_mapping`, {
      _meta: { xun: { version, repo: "app" } },
      properties,
    });
  await team.push(files);

  await markAs(FIRST_MAPPING_VERSION - 1);
  await expect(team.push(files)).rejects.toThrow(/"app" in mapping version 0.*--rebuild/);
  await team.push(files, { rebuild: true });
  expect(await team.holding("needle")).toEqual(["app/a.txt"]);

  await team.push(files, { repo: "lib" });
  const later = MAPPING_VERSION + 1;
  await markAs(later, { [`mappingVersion${later}`]: { type: "keyword" } });
  await expect(team.holding("needle")).rejects.toThrow(/-app-.* in mapping version 3.*Update Xun/);
  await expect(team.backend().content("xun-cluster:/app/a.txt", NEVER)).rejects.toThrow(/mapping version/);
  await expect(team.push(files, { rebuild: true })).rejects.toThrow(/Update Xun/);
});

test("a search finds the constant factor of the engine's scores, which differs between versions", async () => {
  const team = newTeam();
  await team.push({ "a.txt": "needle" });
  const { hits } = await team.send("POST", `/${team.index}/_search`, {
    query: { term: { words: "needle" } },
  });
  const { bm25Scale } = await readCatalog(team.connection, NEVER);
  expect((bm25Scale * idf(1, 1)) / MAX_TF_SCORE).toBeCloseTo(hits.hits[0]._score, 4);
});

test("an index of someone else's is neither read nor touched", async () => {
  const team = newTeam();
  await team.send("PUT", `/${team.index}`, {});
  await expect(team.holding("needle")).rejects.toThrow(/not Xun's/);
  await expect(team.push({ "a.txt": "needle" }, { rebuild: true })).rejects.toThrow(/not Xun's/);
  expect(await team.indexes()).toEqual([team.index]);
});
