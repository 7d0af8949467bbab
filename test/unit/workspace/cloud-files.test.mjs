// The folders are real. The test simulates which files have no blocks, and which are listed as placeholders.
import childProcess from "node:child_process";
import { syncBuiltinESMExports } from "node:module";
import path from "node:path";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { trackingOn, wrapFs } from "./tracking.mjs";

const TEXT = "text ".repeat(200);
const FILES = { "云/报告.txt": TEXT, "云/小.txt": "tiny", "云/packed.txt": TEXT, "local/a.txt": TEXT };
const WITHOUT_BLOCKS = ["报告.txt", "小.txt", "packed.txt"];
const OUTPUT = {
  win32: (names) => Buffer.from(names.map((name) => `${name}\r\n`).join(""), "utf16le"),
  darwin: (names) => Buffer.from(names.map((name) => `./${name}\0`).join("")),
};

/** `answer` gives the result of the command that lists a folder's placeholders. */
async function trackSimulated(platform, files, answer, settings) {
  const { createDisk, track } = await trackingOn(platform);
  const disk = createDisk(files);
  wrapFs("lstatSync", (original, location, ...args) => {
    const stats = original(location, ...args);
    if (stats) stats.blocks = WITHOUT_BLOCKS.includes(path.basename(location)) ? 0 : 8;
    return stats;
  });
  const spawn = vi.spyOn(childProcess, "spawnSync").mockImplementation(answer);
  syncBuiltinESMExports();
  onTestFinished(() => (spawn.mockRestore(), syncBuiltinESMExports()));
  const asked = () => spawn.mock.calls.map(([, , { cwd }]) => path.relative(disk.root, cwd));
  return { ...(await track(disk, { watch: false, settings })), asked };
}

describe.each(["win32", "darwin"])("on %s", (platform) => {
  const listing = (names) => () => ({ status: 0, stdout: OUTPUT[platform](names) });

  it("placeholders are skipped unread until they are downloaded, and a compressed file is not", async () => {
    const inCloud = ["报告.txt"];
    const { tracker, paths, asked } = await trackSimulated(platform, FILES, listing(inCloud));
    expect(paths()).toEqual(["local/a.txt", "云/packed.txt", "云/小.txt"]);
    expect([...tracker.skipped.keys()]).toEqual(["云/报告.txt"]);
    expect(tracker.explain("云/报告.txt")).toMatch(/only in the cloud \(xun\.indexCloudFiles\)/);
    expect(asked()).toEqual(["云"]);
    inCloud.pop();
    await tracker.rescan();
    expect([paths().length, tracker.skipped.size]).toEqual([4, 0]);
  });

  it("a tiny placeholder is skipped too, in a tree that has others", async () => {
    const files = { "报告.txt": TEXT, "d/小.txt": "tiny" };
    const { paths } = await trackSimulated(platform, files, listing(["报告.txt", "小.txt"]));
    expect(paths()).toEqual([]);
  });

  it("indexCloudFiles reads them, and asks nothing", async () => {
    const { paths, asked } = await trackSimulated(platform, FILES, listing(WITHOUT_BLOCKS), {
      indexCloudFiles: true,
    });
    expect([paths().length, asked()]).toEqual([4, []]);
  });

  it("every file is read if the system does not say, and is not asked about again", async () => {
    const { tracker, paths, asked } = await trackSimulated(platform, FILES, () => ({
      status: null,
      stdout: null,
    }));
    await tracker.rescan();
    expect([paths().length, asked()]).toEqual([4, ["云"]]);
  });
});

it.each([
  ["win32", { "小.txt": "tiny", "a.txt": TEXT }],
  ["linux", FILES],
])("an ordinary tree on %s starts no process", async (platform, files) => {
  const { paths, asked } = await trackSimulated(platform, files, () => ({ status: 1 }));
  expect([paths(), asked()]).toEqual([Object.keys(files).sort(), []]);
});
