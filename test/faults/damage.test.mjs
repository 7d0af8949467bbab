import fs from "node:fs";
import path from "node:path";
import { crc32 } from "node:zlib";
import { expect, test } from "vitest";
import { FORMAT_VERSION } from "../../server/backends/embedded/format/container";
import { eventually } from "../support/eventually.mjs";
import { finds, project, tempProbe } from "./support/fixtures.mjs";
import { assertNoOrphans, committedIn, indexIn } from "./support/stored.mjs";

const segmentIn = (indexDir) => path.join(indexIn(indexDir), committedIn(indexDir)[0]);
const manifestIn = (indexDir) => path.join(indexIn(indexDir), "manifest");
const truncate = (file) => fs.truncateSync(file, fs.statSync(file).size >> 1);
const remove = (file) => fs.rmSync(file);

function rewrite(file, change) {
  // In place, as a failing disk would, so that a process with the file open sees it too.
  fs.writeFileSync(file, change(fs.readFileSync(file)), { flag: "r+" });
}

const flipBit = (file) => rewrite(file, (bytes) => ((bytes[bytes.length >> 1] ^= 4), bytes));
const flipThroughout = (file) =>
  rewrite(file, (bytes) => bytes.map((byte, at) => byte ^ Number(at % 999 === 0)));

function raiseVersion(manifest) {
  const content = JSON.parse(fs.readFileSync(manifest, "utf8").split("\n")[1]);
  const json = JSON.stringify({ ...content, version: content.version + 1 });
  fs.writeFileSync(manifest, `${crc32(json).toString(16)}\n${json}`);
}

async function expectSoundIndex({ serve, indexDir, workspace }) {
  assertNoOrphans(indexDir);
  const probe = tempProbe();
  const server = await serve({ env: probe.env });
  await workspace.check(server);
  expect([server.logged(), probe.indexed()]).toEqual(["", []]);
}

test.for([
  ["a truncated segment", segmentIn, truncate, /\.seg is damaged .*Rebuilding/],
  ["a segment with one bit flipped", segmentIn, flipBit, /\.seg is damaged .*checksum/],
  ["a missing segment", segmentIn, remove, /\.seg is damaged \(it is missing\)/],
  ["a truncated manifest", manifestIn, truncate, /Rebuilding .*manifest is damaged/],
  ["a manifest with one bit flipped", manifestIn, flipBit, /Rebuilding .*manifest is damaged/],
  ["a missing manifest", manifestIn, remove, /Rebuilding .*manifest is missing/],
  ["another format version", manifestIn, raiseVersion, /Rebuilding .*format version/],
])("notices %s at start, logs it and rebuilds", async ([, fileIn, damage, logLine]) => {
  const setup = project(1, 300);
  await setup.xun("index");
  damage(fileIn(setup.indexDir));
  const server = await setup.serve();
  await setup.workspace.check(server);
  expect(server.logged()).toMatch(logLine);
  expect(server.shown()).toBe("");
  await server.stop();
  await expectSoundIndex(setup);
});

test.for(Array.from({ length: FORMAT_VERSION - 1 }, (_, index) => index + 1))(
  "starts on an index of format %i, and rebuilds it from the files",
  async (version) => {
    const setup = project(1, 300);
    await setup.xun("index");
    const folder = indexIn(setup.indexDir);
    for (const name of committedIn(setup.indexDir)) fs.rmSync(path.join(folder, name));
    fs.cpSync(path.join(import.meta.dirname, `frozen/format-${version}`), folder, { recursive: true });
    const server = await setup.serve();
    await setup.workspace.check(server);
    expect(server.logged()).toMatch(/Rebuilding .*format version/);
    expect(server.shown()).toBe("");
    await server.stop();
    await expectSoundIndex(setup);
  },
);

test("reads again only the files of the segment that is damaged, also from the command line", async () => {
  const { workspace, indexDir, xun, serve } = project(2);
  await xun("index");
  const [first] = committedIn(indexDir);
  workspace.write("late.txt", "needle");
  await xun("index");
  const damageLater = () =>
    flipBit(path.join(indexIn(indexDir), ...committedIn(indexDir).filter((name) => name !== first)));
  damageLater();
  expect(await xun("search", "-l", "needle")).toMatchObject({
    status: 0,
    stdout: `${workspace.disk.at("late.txt")}\n`,
  });
  damageLater();
  const probe = tempProbe();
  await serve({ env: probe.env });
  expect(probe.indexed()).toEqual([workspace.disk.at("late.txt")]);
});

test.for(["index", "optimize"])("xun %s repairs damage that no search has come upon", async (command) => {
  const setup = project(6, 300);
  await setup.xun("index");
  flipBit(segmentIn(setup.indexDir));
  expect(await setup.xun(command)).toMatchObject({ status: 0 });
  await expectSoundIndex(setup);
});

test.for([
  ["truncated", (file) => fs.truncateSync(file, 10)],
  ["flipped", flipThroughout],
])("calls no answer complete that a segment %s while running has cut short", async ([, damage]) => {
  const setup = project(3, 1000);
  setup.workspace.write("a.txt", "needle");
  await setup.xun("index");
  const server = await setup.serve();
  damage(segmentIn(setup.indexDir));
  const { hits } = await eventually(
    async () => {
      const result = await server.search("needle", { related: false });
      expect(result.complete).toBe(true);
      return result;
    },
    { everyMs: 0 },
  );
  expect(hits).toMatchObject([{ path: "a.txt" }]);
  expect(server.logged()).toMatch(/\.seg is damaged/);
  await setup.workspace.check(server);
  await server.stop();
  await expectSoundIndex(setup);
});

test("never merges damage into a new segment", async () => {
  const { workspace, indexDir, xun, serve } = project(4, 1000);
  await xun("index");
  const server = await serve();
  flipBit(segmentIn(indexDir));
  workspace.write("a.txt", "needle");
  await eventually(async () => expect((await server.status()).files).toBe(1001));
  await server.request("xun/optimize", {});
  expect(server.logged()).toMatch(/\.seg is damaged/);
  await server.ready();
  await workspace.check(server);
});

test.for([
  ["a segment is removed", segmentIn, remove, /\.seg was missing/],
  ["the manifest is flipped", manifestIn, flipBit, /manifest .* is missing or damaged/],
  [
    "the whole index folder is removed",
    (dir) => dir,
    (dir) => fs.rmSync(dir, { recursive: true }),
    /missing/,
  ],
])(
  "goes on answering when %s while running, and stores the index again",
  async ([, fileIn, damage, line]) => {
    const setup = project(5);
    const server = await setup.serve();
    await server.request("xun/optimize", {});
    damage(fileIn(setup.indexDir));
    await setup.workspace.check(server);
    setup.workspace.write("a.txt", "needle");
    await finds(server, "needle", ["a.txt"]);
    await eventually(() => expect(server.logged()).toMatch(line));
    await server.stop();
    await expectSoundIndex(setup);
  },
);
