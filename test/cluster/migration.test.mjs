// Indexes that the first release pushed: they answer as they are, and are migrated with no gap and nothing lost.
import { spawn } from "node:child_process";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { MAPPING_VERSION, toDocumentId, toRepoAlias } from "../../server/backends/cluster/schema";
import { binary } from "../support/binary.mjs";
import { eventually } from "../support/eventually.mjs";
import { tempFolder } from "../support/fixtures.mjs";
import { SharedServer } from "../support/shared-server.mjs";
import { MODIFIED, REPOS } from "./first-release/corpus.mjs";
import { RELEASED_SEARCHES, replayFiles, replayPush } from "./first-release/replay.mjs";
import { isBulk, startProxy } from "./support/proxy.mjs";
import { everyCandidate, newTeam, select } from "./support/team.mjs";

const FLAGS = { "-s": { caseSensitive: true }, "-w": { wholeWord: true }, "-F": { mode: "literal" } };
const SMALL_REQUESTS = { requestBytes: 4000 };
const APP_FILES = Object.keys(REPOS.App).length;
const OLD_INDEX = /older Xun.*xun push/;

const shared = new SharedServer(afterAll);
const serve = ({ cluster, credentials }) => shared.serve({ settings: { cluster }, credentials });
const text = (text) => ({ kind: "text", text });

async function releasedTeam(...repos) {
  const team = newTeam();
  for (const repo of repos) await replayPush(team, repo);
  return team;
}

/** The mapping version of each of a team's indexes, in use or not, as sorted "repo version". */
async function listVersions(team) {
  const indexes = Object.values(await team.send("GET", `/${team.index}*/_mapping`));
  return indexes.map(({ mappings }) => `${mappings._meta.xun.repo} ${mappings._meta.xun.version}`).sort();
}

async function listFiles(team) {
  const files = await everyCandidate(team.backend(), { indexQuery: { kind: "everything" } });
  return files.map(({ repo, path, size, modified }) => `${repo}/${path} ${size} ${modified}`).sort();
}

async function findHits(server, query, options) {
  const { hits } = await server.search(query, { limit: 100, ...options });
  return hits.map(({ repo, path, kind, encoding, lines }) => ({
    file: `${repo}/${path}`,
    kind,
    encoding,
    ranges: lines.flatMap(({ line, ranges }) => ranges.map(([start, end]) => `${line}:${start}-${end}`)),
  }));
}

async function findExact(server, query) {
  return (await findHits(server, query, { related: false })).map(({ file }) => file).sort();
}

async function expectReleasedHits(server) {
  for (const { args, hits } of RELEASED_SEARCHES) {
    const found = await findHits(server, args.at(-1), FLAGS[args.at(-2)]);
    // A related hit may have become an exact one.
    const wanted = hits.map((hit) =>
      hit.kind === "exact" ? hit : expect.objectContaining({ file: hit.file }),
    );
    expect.soft(found, args.join(" ")).toEqual(expect.arrayContaining(wanted));
  }
  expect(await findExact(server, "澤田")).toEqual(["App/名簿/沢田.md", "lib/station.txt"]);
  expect(await findExact(server, "担当 -髙橋")).toEqual([]);
  expect(await findExact(server, "name:高橋")).toEqual(["App/名簿/高橋.txt", "App/名簿/髙橋.txt"]);
}

test("the first release's indexes give every hit that they gave", async () => {
  await expectReleasedHits(await serve(await releasedTeam("App", "lib")));
});

test("a push migrates its repository, which then shares the alias with an old one", async () => {
  const team = await releasedTeam("App", "lib");
  const pushed = await team.xun(["push", tempFolder(REPOS.lib).root, "--repo", "lib"]);
  expect(pushed.stdout).toBe(
    "lib: 3 files migrated.\nlib: 0 files sent (0 B), 3 unchanged, 0 deleted, 0 skipped.\n",
  );
  expect(await listVersions(team)).toEqual(["App 1", `lib ${MAPPING_VERSION}`]);
  const server = await serve(team);
  await expectReleasedHits(server);
  expect(await findExact(server, "余额")).toEqual(["App/i18n/plain.properties", "lib/escaped.json"]);
});

test("xun migrate needs no checkout, keeps every hit and time, and adds the new kinds of hit", async () => {
  const team = await releasedTeam("App", "lib");
  const files = await listFiles(team);
  expect(await team.xun(["migrate"])).toMatchObject({
    status: 0,
    stdout: `App: ${APP_FILES} files migrated.\nlib: 3 files migrated.\n`,
  });
  expect(await listVersions(team)).toEqual([`App ${MAPPING_VERSION}`, `lib ${MAPPING_VERSION}`]);
  expect(await listFiles(team)).toEqual(files);
  expect(files[0]).toContain(String(MODIFIED.getTime()));

  const server = await serve(team);
  await expectReleasedHits(server);
  expect(await findExact(server, "配置文件")).toEqual(["App/docs/wrapped.txt"]);
  expect(await findExact(server, "余额 repo:app")).toEqual([
    "App/i18n/escaped.properties",
    "App/i18n/plain.properties",
  ]);
  expect(await team.push(REPOS.App, { repo: "App" })).toMatchObject({ sent: 0, unchanged: APP_FILES });
});

test("an old index is named as a cause only where it is searched and there is no exact hit", async () => {
  const team = await releasedTeam("lib");
  const server = await serve(team);
  expect(await server.search("nowhere")).toMatchObject({
    complete: true,
    notices: [expect.stringMatching(OLD_INDEX)],
  });
  expect((await server.search("Qzxvb")).notices).toBeUndefined();

  const disk = tempFolder({ "lib/code.txt": "Qzxvb" });
  const withCheckout = await team.serve({ folders: [disk.at("lib")] });
  expect((await withCheckout.search("nowhere")).notices).toBeUndefined();

  await team.push(REPOS.lib, { repo: "lib" });
  expect((await server.search("nowhere")).notices).toBeUndefined();
});

test("an old index is trusted unread only where its terms are still right", async () => {
  const team = await releasedTeam("App", "lib");
  const isCertain = async (indexQuery) => (await select(team.backend(), { indexQuery })).certain;
  const without = (child) => ({ kind: "and", children: [text("notice"), { kind: "not", child }] });
  expect(await isCertain(text("高橋"))).toBe(true);
  expect(await isCertain(without({ kind: "filter", filter: { field: "ext", value: "md" } }))).toBe(true);
  // One of these files has the word as escapes, and one of the next has it in an image.
  expect(await isCertain(without(text("余额")))).toBe(false);
  expect(await isCertain(text("Qzxvb"))).toBe(false);
  expect(await (await serve(team)).search("Qzxvb", { limit: 1 })).toMatchObject({
    total: 1,
    totalIsExact: true,
  });
});

test("a migration that is cut off changes no search, goes on where it stopped, and leaves no gap", async () => {
  const team = await releasedTeam("App");
  const files = await listFiles(team);
  const sent = [];
  let allowed = 2;
  const proxy = await startProxy(async (request, forward) => {
    if (isBulk(request) && allowed-- <= 0) return { status: 403, body: {} };
    if (isBulk(request)) sent.push(...request.body.match(/^\{"index".*/gm));
    const answer = await forward();
    if (isBulk(request) || request.path === "/_aliases") expect.soft(await listFiles(team)).toEqual(files);
    return answer;
  });
  const push = () => team.push(REPOS.App, { ...SMALL_REQUESTS, repo: "App", cluster: { url: proxy.url } });
  await expect(push()).rejects.toThrow(/403/);
  expect(await listVersions(team)).toEqual(["App 1", `App ${MAPPING_VERSION}`]);
  expect(await listFiles(team)).toEqual(files);

  allowed = Infinity;
  await push();
  expect(await listVersions(team)).toEqual([`App ${MAPPING_VERSION}`]);
  expect(sent).toHaveLength(APP_FILES);
});

test("what the first release pushes during a migration is kept, and after it is refused", async () => {
  const team = await releasedTeam("lib");
  const remove = (path) =>
    team.send("DELETE", `/${toRepoAlias(team.index, "lib")}/_doc/${toDocumentId(path)}`);
  await remove("station.txt");
  let hasPushed = false;
  const proxy = await startProxy(async (request, forward) => {
    if (isBulk(request) && !hasPushed) {
      hasPushed = true;
      await replayFiles(team, "lib");
      await remove("code.txt");
    }
    return forward();
  });
  expect(await team.xun(["migrate"], { url: proxy.url })).toMatchObject({
    stdout: "lib: 2 files migrated.\n",
  });
  expect((await listFiles(team)).map((file) => file.split(" ")[0])).toEqual([
    "lib/escaped.json",
    "lib/station.txt",
  ]);
  expect((await replayFiles(team, "lib")).map(({ status }) => status)).toEqual([400, 400, 400]);
});

test("a migration that another overtakes puts no old text over a newer one", async () => {
  const team = await releasedTeam("lib");
  const proxy = await startProxy(async (request, forward) => {
    if (isBulk(request)) await team.push({ ...REPOS.lib, "code.txt": "newer" }, { repo: "lib" });
    return forward();
  });
  const migrated = await team.xun(["migrate", "--retries", "0"], { url: proxy.url });
  expect(migrated).toMatchObject({ status: 0, stdout: "lib: already migrated.\n" });
  await team.send("POST", `/${team.index}/_refresh`);
  expect(await team.holding("newer")).toEqual(["lib/code.txt"]);
  expect(await listVersions(team)).toEqual([`lib ${MAPPING_VERSION}`]);
});

test("a migration sends again what its new index has lost meanwhile", async () => {
  const team = await releasedTeam("lib");
  const before = await listFiles(team);
  let hasLost = false;
  const proxy = await startProxy(async (request, forward) => {
    const answer = await forward();
    if (isBulk(request) && !hasLost) {
      hasLost = true;
      await team.send("DELETE", `/${answer.body.items[0].index._index}/_doc/${toDocumentId("code.txt")}`);
    }
    return answer;
  });
  expect(await team.xun(["migrate"], { url: proxy.url })).toMatchObject({ status: 0 });
  expect(await listVersions(team)).toEqual([`lib ${MAPPING_VERSION}`]);
  expect(await listFiles(team)).toEqual(before);
});

test("a repository that would lose a file is left as it is, and the others are migrated", async () => {
  const team = await releasedTeam("App", "lib");
  const proxy = await startProxy((request, forward) =>
    forward(request.body.replace('"path":"src/use.ts"', '"unknown":1')),
  );
  expect(await team.xun(["migrate"], { url: proxy.url })).toMatchObject({
    status: 2,
    stdout: "lib: 3 files migrated.\n",
    stderr: expect.stringMatching(/would lose 1 file \(src\/use\.ts: .*--rebuild[^]*as before: App/),
  });
  expect(await team.holding("works")).toEqual(["App/src/use.ts"]);
  expect((await team.xun(["migrate", "--repo", "LIB"])).stdout).toBe("Nothing needs to be migrated.\n");
  expect((await team.xun(["migrate", "--repo", "other"])).stderr).toMatch(/no repository "other"/);

  await team.push({ "only.txt": "works" }, { repo: "App", rebuild: true });
  expect(await listVersions(team)).toEqual([`App ${MAPPING_VERSION}`, `lib ${MAPPING_VERSION}`]);
  expect(await team.holding("works")).toEqual(["App/only.txt"]);
});

test("--watch migrates, and then follows the folder", async () => {
  const team = await releasedTeam("lib");
  const disk = tempFolder({ "code.txt": "Qzxvb\n" });
  const child = spawn(process.execPath, [
    binary(),
    "push",
    disk.root,
    "--repo",
    "lib",
    "--watch",
    ...team.flags(),
  ]);
  onTestFinished(() => void child.kill());
  let output = "";
  child.stdout.on("data", (data) => (output += data));
  await eventually(() => expect(output).toMatch(/3 files migrated[^]*1 unchanged, 2 deleted/), {
    seconds: 30,
  });
  disk.write("new.txt", "needle");
  await eventually(async () => expect(await team.holding("needle")).toEqual(["lib/new.txt"]), {
    everyMs: 200,
  });
});
