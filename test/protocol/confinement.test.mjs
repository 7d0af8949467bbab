// confineLinks, which the client sends in Restricted Mode.
import { expect, test } from "vitest";
import { eventually } from "../support/eventually.mjs";
import { startServer, tempFolder } from "../support/fixtures.mjs";

const CONFINED = { confineLinks: true };
const NO_EVENTS = { watch: "poll", pollSeconds: 3600 };
const LEADS_OUT = /a link leads out of the folder/;

/** A workspace folder "work" beside a folder "private". */
function layOut(links = { "work/file.txt": "private/key.txt", "work/folder": "private" }) {
  const disk = tempFolder({
    "private/key.txt": "needle zanzibar",
    "private/more/other.txt": "needle zanzibar",
    "private/photo.bin": Buffer.alloc(64),
    "work/own.txt": "needle",
  });
  for (const [name, target] of Object.entries(links)) disk.link(name, disk.at(target));
  return disk;
}

async function serve(disk, settings, options) {
  const server = await startServer({ folders: [disk.at("work")], settings, ...options });
  await server.ready();
  return server;
}

async function expectNothingShown(server, disk, name) {
  const uri = disk.uri(`work/${name}`);
  expect(await server.search("zanzibar")).toMatchObject({ hits: [], total: 0 });
  expect(await server.request("xun/complete", { query: "zanz" })).toEqual([]);
  expect(await server.request("xun/skipped", {})).toEqual([]);
  await expect(server.request("xun/content", { uri })).rejects.toThrow(LEADS_OUT);
  await expect(server.request("xun/similar", { uri })).rejects.toThrow(LEADS_OUT);
  expect(await server.request("xun/why", { uri })).toEqual({
    indexed: false,
    reason: expect.stringMatching(LEADS_OUT),
  });
}

test("links out of the folder are followed only once it is trusted", async () => {
  const disk = layOut();
  const server = await serve(disk, CONFINED);
  await expectNothingShown(server, disk, "file.txt");
  await expectNothingShown(server, disk, "folder/more/other.txt");
  await expectNothingShown(server, disk, "folder/missing.txt");
  expect(await server.request("xun/complete", { query: "nee" })).toMatchObject([{ term: "needle" }]);
  server.configure({});
  await eventually(async () =>
    expect(await server.exactPaths("zanzibar")).toEqual(["file.txt", "folder/more/other.txt"]),
  );
  server.configure(CONFINED);
  await expectNothingShown(server, disk, "file.txt");
});

test("a folder's own settings cannot lift the confinement", async () => {
  const disk = layOut();
  const server = await serve(disk, { ...CONFINED, folders: { [disk.uri("work")]: { confineLinks: false } } });
  await expectNothingShown(server, disk, "file.txt");
});

test("links within the folder are followed, also when the folder itself is a link", async () => {
  const disk = layOut({ work2: "work", "work/shown": "work/hidden", "work/out": "private" });
  disk.write("work/hidden/a.txt", "needle");
  const server = await serve(disk, { ...CONFINED, exclude: ["hidden"] }, { folders: [disk.at("work2")] });
  expect(await server.exactPaths("needle")).toEqual(["own.txt", "shown/a.txt"]);
  expect(await server.request("xun/content", { uri: disk.uri("work2/shown/a.txt") })).toEqual({
    text: "needle",
  });
});

test("a link that appears later, or that leads out through another, is not followed", async () => {
  const disk = layOut({});
  const server = await serve(disk, CONFINED);
  disk.link("work/b", disk.at("private"));
  disk.link("work/a", "b/key.txt");
  disk.write("work/later.txt", "needle");
  await eventually(async () => expect(await server.exactPaths("needle")).toEqual(["later.txt", "own.txt"]));
  await expectNothingShown(server, disk, "a");
});

test("an index that was stored while trusted shows nothing from outside, from the first request on", async () => {
  const disk = layOut();
  const indexDir = tempFolder().root;
  const trusted = await serve(disk, {}, { indexDir });
  expect(await trusted.exactPaths("zanzibar")).toHaveLength(2);
  await trusted.stop();
  const server = await startServer({ folders: [disk.at("work")], settings: CONFINED, indexDir });
  await expectNothingShown(server, disk, "file.txt");
  expect(await server.ready()).toMatchObject({ files: 1 });
  await expectNothingShown(server, disk, "file.txt");
});

test("a file or folder that is swapped for a link is not read, before any event tells of it", async () => {
  const disk = layOut({});
  disk.write("work/file.txt", "needle");
  disk.write("work/more/other.txt", "needle");
  const server = await serve(disk, { ...CONFINED, ...NO_EVENTS });
  for (const [name, target] of [
    ["file.txt", "key.txt"],
    ["more", "more"],
  ]) {
    disk.remove(`work/${name}`);
    disk.link(`work/${name}`, disk.at(`private/${target}`));
  }
  expect(await server.exactPaths("needle")).toEqual(["own.txt"]);
  expect(JSON.stringify(await server.search("needle other"))).not.toContain("zanzibar");
  expect(JSON.stringify(await server.request("xun/similar", { text: "needle" }))).not.toContain("zanzibar");
  await server.request("xun/reindex", {});
  await expectNothingShown(server, disk, "more/other.txt");
});

test.each([
  [".ignore", "private/rules"],
  [".rgignore", "private/rules"],
  [".git/info/exclude", "private/rules"],
  [".git", "private/git"],
])("rules are not read through a link at %s", async (name, target) => {
  const disk = layOut({ [`work/${name}`]: target });
  disk.write("private/rules", "own.txt");
  disk.write("private/git/info/exclude", "own.txt");
  const server = await serve(disk, CONFINED);
  expect(await server.exactPaths("needle")).toEqual(["own.txt"]);
  server.configure({});
  await eventually(async () => expect(await server.exactPaths("needle")).toEqual([]));
});

test("the repository's settings cannot name an ignore file outside", async () => {
  const disk = layOut({});
  disk.write("private/rules", "own.txt");
  disk.write("work/.git/config", "[core]\nexcludesFile = ../private/rules");
  const server = await serve(disk, { ...CONFINED, useGlobalIgnoreFiles: true });
  expect(await server.exactPaths("needle")).toEqual(["own.txt"]);
  server.configure({ useGlobalIgnoreFiles: true });
  await eventually(async () => expect(await server.exactPaths("needle")).toEqual([]));
});

test("a dictionary is not read through a link, unless the user names it outside the folder", async () => {
  const disk = layOut({ "work/.xun-dict.txt": "private/words.txt" });
  disk.write("private/words.txt", "not an entry at all");
  const server = await serve(disk, CONFINED);
  expect(server.shown()).toMatch(LEADS_OUT);
  expect(server.shown()).not.toMatch(/line 1/i);
  server.configure({ ...CONFINED, dictionaryFile: disk.at("private/words.txt") });
  await eventually(() => expect(server.shown()).toMatch(/line 1/i));
});
