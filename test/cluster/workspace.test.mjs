// The real server, with a workspace and a cluster at once.
import { describe, expect, test } from "vitest";
import { eventually } from "../support/eventually.mjs";
import { tempFolder } from "../support/fixtures.mjs";
import { manyFiles } from "../support/scratch.mjs";
import { HANG, startProxy } from "./support/proxy.mjs";
import { newTeam } from "./support/team.mjs";

const sortedUris = ({ hits }) => hits.map(({ uri }) => uri).sort();
const find = (server, query, options) => server.search(query, { related: false, limit: 200, ...options });

test("a hit outside the workspace has a cluster URI, whose text the server gives", async () => {
  const team = newTeam();
  await team.push({ "文档 #1/a%20?.md": "\ufeff一\r\nneedle" }, { repo: "My Lib" });
  const server = await team.serve();
  const [hit] = (await find(server, "needle")).hits;
  expect(hit).toMatchObject({
    repo: "My Lib",
    path: "文档 #1/a%20?.md",
    encoding: "utf8bom",
    lines: [{ line: 1 }],
  });
  expect(await server.request("xun/content", { uri: hit.uri })).toEqual({ text: "一\r\nneedle" });
  await expect(server.request("xun/content", { uri: "xun-cluster:/My%20Lib/gone" })).rejects.toThrow(
    /no longer/,
  );
});

test("local changes, deletions and unsaved edits take precedence; folders that are not checked out come from the cluster", async () => {
  const team = newTeam();
  const pushed = ["same", "changed", "deleted", "unsaved", "far/away", "src/far/away"].map((name) => [
    `${name}.txt`,
    "needle",
  ]);
  await team.push(Object.fromEntries(pushed));
  await team.push({ "same.txt": "needle" }, { repo: "lib" });
  const disk = tempFolder({
    "App/same.txt": "needle",
    "App/changed.txt": "thread",
    "App/unsaved.txt": "needle",
    "App/src/new.txt": "needle",
  });
  const proxy = await startProxy();
  const server = await team.serve({ folders: [disk.at("App")], cluster: { url: proxy.url } });
  server.open(disk.uri("App/unsaved.txt"), "draft");

  const result = await eventually(async () => {
    const result = await find(server, "needle");
    expect(sortedUris(result)).toEqual([
      disk.uri("App/same.txt"),
      disk.uri("App/src/new.txt"),
      "xun-cluster:/app/far/away.txt",
      "xun-cluster:/app/src/far/away.txt",
      "xun-cluster:/lib/same.txt",
    ]);
    return result;
  });
  expect(result).toMatchObject({ total: 5, totalIsExact: true, complete: true });
  expect(sortedUris(await find(server, "draft"))).toEqual([disk.uri("App/unsaved.txt")]);
  expect(sortedUris(await find(server, "needle", { within: disk.uri("App/src") }))).toEqual([
    disk.uri("App/src/new.txt"),
  ]);

  const endpoints = new Set(proxy.requests.map(({ path }) => /\/(_\w+)/.exec(path)?.[1] ?? path));
  expect([...endpoints].sort(), "the server only reads").toEqual([
    "_field_caps",
    "_mget",
    "_msearch",
    "_search",
  ]);
});

test("repo: filters, and is a facet", async () => {
  const team = newTeam();
  await team.push(
    manyFiles(60, () => "needle"),
    { repo: "Lib" },
  );
  const disk = tempFolder({ "app/a.txt": "needle" });
  const server = await team.serve({ folders: [disk.at("app")] });
  const { facets } = await find(server, "needle", { facets: true, limit: 1 });
  expect(facets.repo.map(({ value, count }) => [value, count])).toEqual([
    ["Lib", 60],
    ["app", 1],
  ]);
  expect((await find(server, "needle", { filters: [facets.repo[0].filter] })).total).toBe(60);
  expect(sortedUris(await find(server, "needle -repo:lib"))).toEqual([disk.uri("app/a.txt")]);
});

test.each([
  ["a folder of another name", "work/clone", ["top.txt"], []],
  ["a checkout inside the workspace", "work", ["top.txt"], []],
  ["a workspace inside the checkout", "work/clone/src", [], ["xun-cluster:/app/top.txt"]],
])("the repos setting ties the repository to %s", async (_, folder, local, remote) => {
  const team = newTeam();
  await team.push({ "top.txt": "needle", "src/a.txt": "needle" });
  const disk = tempFolder({ "work/clone/top.txt": "needle", "work/clone/src/a.txt": "needle" });
  const server = await team.serve({
    folders: [disk.at(folder)],
    cluster: { repos: { app: disk.at("work/clone") } },
  });
  const result = await find(server, "needle repo:app");
  expect(sortedUris(result)).toEqual([
    ...["src/a.txt", ...local].map((name) => disk.uri(`work/clone/${name}`)),
    ...remote,
  ]);
  expect(result.hits.map(({ repo }) => repo)).toEqual(["app", "app"]);
  expect(await find(server, "needle -repo:app")).toMatchObject({ hits: [], total: 0 });
});

test("the better file comes first on either side, however rare the word is there, and pages agree", async () => {
  const team = newTeam();
  const uses = (count) => "needle ".repeat(count) + "hay ".repeat(20 - count);
  // The word is in every file of the cluster, and in few of the workspace.
  await team.push(
    { ...manyFiles(30, () => uses(1)), "best.txt": uses(15), "third.txt": uses(2) },
    { repo: "lib" },
  );
  const disk = tempFolder({
    ...manyFiles(30, () => uses(0)),
    "second.txt": uses(5),
    "worst.txt": `xneedlex ${uses(0)}`,
  });
  const server = await team.serve({ folders: [disk.root] });

  const paths = (await find(server, "needle")).hits.map(({ path }) => path);
  expect([...paths.slice(0, 3), paths.at(-1)]).toEqual(["best.txt", "second.txt", "third.txt", "worst.txt"]);
  const paged = [];
  for (let offset = 0; offset < paths.length; offset += 7)
    paged.push(...(await find(server, "needle", { offset, limit: 7 })).hits);
  expect(paged.map(({ path }) => path)).toEqual(paths);
  const byPath = (await find(server, "needle sort:-path")).hits.map(({ path }) => path);
  expect(byPath).toEqual(paths.toSorted().reverse());
});

test("among many Chinese files, pinyin initials count only with pinyin:, and other letters fetch none", async () => {
  const team = newTeam();
  await team.push({ ...manyFiles(120, () => "库。据。数"), "hit.txt": "数据库" });
  const proxy = await startProxy();
  const server = await team.serve({ cluster: { url: proxy.url } });
  expect(await server.search("kjs")).toMatchObject({ hits: [], complete: true });
  expect(proxy.requests.filter(({ path }) => path.includes("_mget"))).toEqual([]);
  for (const query of ["pinyin:sjk", "shujuku", "pinyin:sjk 数库"]) {
    expect((await server.search(query)).hits, query).toMatchObject([{ path: "hit.txt" }]);
  }
});

test("a search that would read more than a gigabyte stops, and says so", async () => {
  const team = newTeam();
  await team.push(manyFiles(5, () => "hay"));
  const proxy = await startProxy(async (_, forward) => {
    const answer = await forward();
    for (const { fields = {} } of answer.body.hits?.hits ?? []) fields.size = [6e8];
    return answer;
  });
  const server = await team.serve({ cluster: { url: proxy.url } });
  const notices = [expect.stringContaining("1 GB")];
  expect(await server.search("\\d", { mode: "regex" })).toMatchObject({ complete: false, notices });
  expect(proxy.requests.filter(({ path }) => path.includes("_mget"))).toHaveLength(2);
});

describe("a cluster that fails", () => {
  async function setUp(cluster) {
    const team = newTeam();
    await team.push({ "remote.txt": "needle" }, { repo: "lib" });
    const proxy = await startProxy();
    const disk = tempFolder({ "local.txt": "needle" });
    const server = await team.serve({ folders: [disk.root], cluster: { url: proxy.url, ...cluster } });
    return { team, proxy, server };
  }
  const localOnly = (cause) => ({
    hits: [{ path: "local.txt" }],
    complete: false,
    notices: [expect.stringMatching(cause)],
  });
  const only = (endpoint, answer) => (request, forward) =>
    request.path.includes(endpoint) ? answer : forward();

  test.each([
    ["is down", (proxy) => proxy.stop(), /cannot be reached.*ECONNREFUSED/],
    [
      "is a login page",
      (proxy) => (proxy.handle = () => ({ body: "<html>" })),
      /did not answer as OpenSearch/,
    ],
    [
      "fails once hits are listed",
      (proxy) => (proxy.handle = only("_mget", { status: 500, body: {} })),
      /500/,
    ],
  ])("because it %s leaves local hits, marked incomplete", async (_, spoil, cause) => {
    const { proxy, server } = await setUp();
    spoil(proxy);
    expect(await server.search("needle")).toMatchObject(localOnly(cause));
  });

  test("by hanging makes one search wait, and is used again once it answers", async () => {
    const { proxy, server } = await setUp({ timeoutSeconds: 3 });
    const working = proxy.handle;
    proxy.handle = HANG;
    expect(await server.search("needle")).toMatchObject(localOnly(/within 3 s/));

    const start = performance.now();
    for (const query of ["n", "ne", "nee", "need"])
      expect(await server.search(query)).toMatchObject(localOnly(/within 3 s/));
    expect(performance.now() - start, "less than half of what waiting would take").toBeLessThan(6000);

    proxy.handle = working;
    await eventually(async () =>
      expect(await find(server, "needle")).toMatchObject({ total: 2, complete: true }),
    );
  });

  test("does not hold up a search that is cancelled", async () => {
    const { proxy, server } = await setUp();
    proxy.handle = HANG;
    const answer = server.search("needle");
    await eventually(() => expect(proxy.requests).not.toEqual([]));
    answer.cancel();
    await expect(answer).rejects.toMatchObject({ code: -32800 });
    proxy.handle = (_, forward) => forward();
    expect(await find(server, "needle")).toMatchObject({ total: 2, complete: true });
  });

  test("is an error where there is no workspace", async () => {
    const server = await newTeam().serve();
    await expect(server.search("needle")).rejects.toThrow(/has no index.*xun push/);
  });
});
