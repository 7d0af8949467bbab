import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterEach, expect, test, vi } from "vitest";
import { Checkpoint } from "../../../server/engine/indexer/checkpoint.ts";
import { LazyIndexer } from "../../../server/engine/indexer/lazy-indexer.ts";
import { DEFAULT_SETTINGS } from "../../../shared/settings.ts";
import { commandLine, tempFolder } from "../../support/fixtures.mjs";

const FILES = {
  "top/.gitignore": "*.log\nbuild/\n.ignore\n",
  "top/.git/HEAD": "",
  "top/app/a.txt": "a",
  "top/app/a.log": "a",
  "top/app/build/out.txt": "a",
  "top/app/deep/.ignore": "b.txt",
  "top/app/deep/b.txt": "b",
  "top/app/deep/er/c.txt": "c",
  "top/app/large.txt": "x".repeat(2000),
  "outside/one.txt": "1",
  "outside/two.txt": "2",
};
const SETTINGS = { ...DEFAULT_SETTINGS, maxFileSizeMB: 0.001, useGlobalIgnoreFiles: true };

afterEach(() => vi.unstubAllEnvs());

/** Indexes top/app as a command does. */
async function indexApp() {
  const disk = tempFolder(FILES);
  disk.link("top/app/linked.txt", disk.at("outside/one.txt"));
  disk.link("top/app/broken.txt", disk.at("outside/three.txt"));
  disk.mkdir("top/app/empty");
  vi.stubEnv("XDG_CONFIG_HOME", disk.at("config"));
  // A folder's times count only once their tick is over.
  await sleep(20);
  const root = disk.at("top/app");
  const indexPath = disk.at("index/xun-0123456789abcdef");
  const indexer = new LazyIndexer({ indexDir: disk.at("index"), live: false }, () => undefined);
  await indexer.answer({
    method: "setFolders",
    args: [[{ root, realRoot: root, indexPath, settings: SETTINGS }]],
  });
  for (const method of ["settled", "close"]) await indexer.answer({ method, args: [] });
  const confirm = (settings = SETTINGS) =>
    Checkpoint.open({ root, settings, ownFolders: [] }, indexPath)?.confirm(() => true);
  return { disk, indexPath, confirm };
}

function replace(disk, name, make) {
  disk.remove(name);
  make(name);
}

const HARMLESS = {
  "nothing is done": () => undefined,
  "an ignored file is written": (disk) => disk.write("top/app/a.log", "more"),
  "an ignored folder gains a file": (disk) => disk.write("top/app/build/new.txt", ""),
  "git writes its own data": (disk) => disk.write("top/.git/index", ""),
  "a file comes and goes": (disk) => [disk.write("top/app/deep/x", ""), disk.remove("top/app/deep/x")],
};

const CHANGES = {
  "a file is written, and its size and time are put back"(disk) {
    const { atime, mtime } = fs.statSync(disk.at("top/app/a.txt"));
    disk.write("top/app/a.txt", "b");
    fs.utimesSync(disk.at("top/app/a.txt"), atime, mtime);
  },
  "an empty folder gains a file": (disk) => disk.write("top/app/empty/new.txt", ""),
  "a file is removed": (disk) => disk.remove("top/app/deep/er/c.txt"),
  "a folder gives way to a link to itself"(disk) {
    disk.move("top/app/deep/er", "outside/er");
    disk.link("top/app/deep/er", disk.at("outside/er"));
  },
  "an ignored folder gives way to a file": (disk) =>
    replace(disk, "top/app/build", (name) => disk.write(name, "")),
  "a file that was too large shrinks": (disk) => disk.write("top/app/large.txt", "x"),
  "an ignore file that is itself ignored changes": (disk) => disk.write("top/app/deep/.ignore", "c.txt"),
  "an ignore file above the folder changes": (disk) => disk.write("top/.gitignore", ""),
  "the repository above is removed": (disk) => disk.remove("top/.git"),
  "the repository gains an exclude file": (disk) => disk.write("top/.git/info/exclude", "a.txt"),
  "the repository starts to ignore case": (disk) => disk.write("top/.git/config", "[core]\nignorecase"),
  "a global ignore file appears": (disk) => disk.write("config/git/ignore", "a.txt"),
  "a link's target is written": (disk) => disk.write("outside/one.txt", "2"),
  "a link leads elsewhere": (disk) =>
    replace(disk, "top/app/linked.txt", (name) => disk.link(name, disk.at("outside/two.txt"))),
  "a broken link's target appears": (disk) => disk.write("outside/three.txt", "3"),
};

test.each(Object.entries(HARMLESS))("a checkpoint holds when %s", async (_, act) => {
  const { disk, confirm } = await indexApp();
  act(disk);
  expect(await confirm()).toMatchObject({ files: 3, skipped: 1, storage: "disk" });
});

test.each(Object.entries(CHANGES))("a checkpoint fails when %s", async (_, act) => {
  const { disk, confirm } = await indexApp();
  expect(await confirm()).toBeDefined();
  act(disk);
  expect(await confirm()).toBeUndefined();
});

test("a checkpoint fails under other settings", async () => {
  const { confirm } = await indexApp();
  expect(await confirm({ ...SETTINGS, maxFileSizeMB: 1 })).toBeUndefined();
});

test.each([/^checkpoint$/, /^manifest$/, /\.seg$/])(
  "a checkpoint fails when %s is cut short",
  async (pattern) => {
    const { indexPath, confirm } = await indexApp();
    const file = path.join(
      indexPath,
      fs.readdirSync(indexPath).find((name) => pattern.test(name)),
    );
    fs.truncateSync(file, fs.statSync(file).size - 1);
    expect(await confirm()).toBeUndefined();
  },
);

test("a command answers alike from a checkpoint, writes nothing then, and finds the next change", async () => {
  const { xun, disk, indexDir } = commandLine({ "a.txt": "needle", "a.bin": Buffer.alloc(600) });
  const readInode = () => fs.statSync(path.join(indexDir, fs.readdirSync(indexDir)[0], "checkpoint")).ino;
  const first = await xun("search", "--json", "needle");
  const inode = readInode();
  expect(await xun("search", "--json", "needle")).toEqual(first);
  expect(readInode()).toBe(inode);
  expect((await xun("status", "--skipped")).stdout).toMatch(/^a\.bin: binary/);
  const listHits = async (...paths) =>
    JSON.parse((await xun("search", "--json", "needle", ...paths)).stdout).hits.map((hit) => hit.path);
  expect(await listHits(".", tempFolder({ "c.txt": "needle" }).at("c.txt"))).toHaveLength(2);
  disk.write("b.txt", "needle");
  expect(await listHits()).toEqual(["a.txt", "b.txt"]);
});
