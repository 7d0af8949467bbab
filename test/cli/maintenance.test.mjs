import fs from "node:fs";
import { expect, test } from "vitest";
import { commandLine, startServer } from "../support/fixtures.mjs";

const FILES = {
  ".gitignore": "*.log",
  "a.txt": "needle",
  "a.log": "needle",
  "a.bin": Buffer.alloc(600),
  "weak.txt": Buffer.from([0x61, 0x20, 0xe0, 0xe1]),
};

test("status describes the index, and lists what was skipped or guessed, as text or JSON", async () => {
  const { xun, disk, indexDir } = commandLine(FILES);
  const text = async (...flags) => (await xun("status", ...flags)).stdout;
  const json = async (...flags) => JSON.parse(await text("--json", ...flags));
  expect(await text()).toMatch(new RegExp(`^${disk.root}\n +files +3 .*skipped +1\n.*${indexDir}`, "s"));
  expect(await json()).toMatchObject({ state: "ready", files: 3, skipped: 1 });
  expect(await text("--skipped")).toMatch(/^a\.bin: binary.*\n$/);
  expect(await json("--skipped")).toMatchObject([{ path: "a.bin" }]);
  expect(await text("--doubtful")).toMatch(/^weak\.txt: \w+\n$/);
  expect(await text("--why", "a.log")).toMatch(/^a\.log: not indexed\..*\.gitignore/);
  expect(await json("--why", "a.log", "--no-ignore")).toMatchObject({ indexed: true });
  expect(fs.readdirSync(disk.root).sort()).toEqual(Object.keys(FILES).sort());
});

test("optimize merges what several runs wrote, and --rebuild writes new files", async () => {
  const { xun, disk } = commandLine(FILES);
  const folder = async () => JSON.parse((await xun("status", "--json")).stdout).folders[0];
  expect((await xun("index")).stdout).toMatch(/^3 files indexed, 1 skipped/);
  disk.write("b.txt", "needle");
  expect((await xun("optimize")).status).toBe(0);
  const { segments, files, indexPath } = await folder();
  expect({ segments, files }).toEqual({ segments: 1, files: 4 });
  const before = fs.readdirSync(indexPath);
  expect((await xun("index", "--rebuild")).status).toBe(0);
  expect(fs.readdirSync(indexPath)).not.toEqual(before);
  expect((await xun("search", "-l", "needle")).stdout).toBe("a.txt\nb.txt\n");
});

test("clear removes the index and nothing else, also of a folder that has gone", async () => {
  const { xun, disk, indexDir } = commandLine({ "sub/a.txt": "needle" });
  fs.writeFileSync(`${indexDir}/notes.txt`, "mine");
  await xun("index", "sub");
  disk.remove("sub");
  expect(await xun("clear", "sub")).toMatchObject({
    status: 0,
    stdout: `Removed the index of ${disk.at("sub")}\n`,
  });
  expect(fs.readdirSync(indexDir)).toEqual(["notes.txt"]);
  expect(await xun("clear", "sub")).toMatchObject({ status: 0, stdout: expect.stringContaining("no index") });
});

test("servers with other excludes that start one after the other each write an index", async () => {
  const { disk, indexDir } = commandLine({ "a.txt": "needle" });
  const folders = [];
  for (const exclude of [["one"], ["two"], ["three"]]) {
    const server = await startServer({ folders: [disk.root], indexDir, settings: { exclude } });
    folders.push(...(await server.ready()).folders);
  }
  expect(folders.map(({ storage }) => storage)).toEqual(["disk", "disk", "disk"]);
  expect(new Set(folders.map(({ indexPath }) => indexPath)).size).toBe(3);
});

test("each set of excludes keeps an index of its own, and clear removes them all", async () => {
  const { xun, indexDir } = commandLine({
    ".gitignore": "*.log",
    "a.txt": "needle",
    "a.log": "needle",
    "out/b.txt": "needle",
  });
  const searchInTurn = async () => {
    expect((await xun("search", "-l", "--sort", "path", "--exclude", "out", "needle")).stdout).toBe(
      "a.txt\n",
    );
    expect((await xun("search", "-l", "--sort", "path", "needle")).stdout).toBe("a.txt\nout/b.txt\n");
    expect((await xun("search", "-l", "--sort", "path", "--no-ignore", "needle")).stdout).toBe(
      "a.log\na.txt\nout/b.txt\n",
    );
    return fs
      .readdirSync(indexDir, { recursive: true })
      .filter((name) => name.includes("/"))
      .map((name) => [name, fs.statSync(`${indexDir}/${name}`).mtimeMs]);
  };
  const stored = await searchInTurn();
  expect(await searchInTurn()).toEqual(stored);
  expect(fs.readdirSync(indexDir)).toHaveLength(3);
  expect((await xun("clear")).status).toBe(0);
  expect(fs.readdirSync(indexDir)).toEqual([]);
});
