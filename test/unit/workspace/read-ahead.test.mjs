import fs from "node:fs";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { BuilderPool } from "../../../server/backends/embedded/build/builder-pool.ts";
import { FolderWriter } from "../../../server/backends/embedded/write/folder-writer.ts";
import { crawlAll } from "../../../server/workspace/crawl/crawl.ts";
import { readStampsAhead } from "../../../server/workspace/crawl/read-ahead.ts";
import { DEFAULT_SETTINGS } from "../../../shared/settings.ts";
import { createDisk, wrapFs } from "./tracking.mjs";

async function indexFiles(files) {
  const disk = createDisk(files);
  const { root } = disk;
  const ignore = () => {};
  const writer = new FolderWriter({
    root,
    indexPath: path.join(root, "../index"),
    settings: DEFAULT_SETTINGS,
    pool: new BuilderPool(),
    log: ignore,
    onChange: ignore,
    onLoss: ignore,
  });
  onTestFinished(() => writer.close());
  const crawl = async (settings) => {
    const input = { stamps: writer.stamps, written: new Set(), signal: new AbortController().signal };
    return (await crawlAll({ root, settings: { ...DEFAULT_SETTINGS, ...settings } }, input)).changes();
  };
  await writer.apply(await crawl());
  return {
    disk,
    writer,
    readAhead: (isWanted = () => true) =>
      readStampsAhead(
        root,
        Array.from(writer.segmentSet.segments, (segment) => segment.startReadAhead()),
        isWanted,
      ),
    async findChanges(settings) {
      const { changed, removed } = await crawl(settings);
      return { changed: changed.map((file) => file.path), removed: removed.sort() };
    },
  };
}

function recordLstats() {
  const names = [];
  wrapFs(
    "lstatSync",
    (original, file, ...args) => (names.push(path.basename(file)), original(file, ...args)),
  );
  return () => names.splice(0).filter((name) => name.endsWith(".txt"));
}

test("spares one crawl the files that it found unchanged, and no later one", async () => {
  const { disk, readAhead, findChanges } = await indexFiles({ "a.txt": "a", "d/b.txt": "b" });
  await readAhead();
  const takeLstats = recordLstats();
  expect(await findChanges()).toEqual({ changed: [], removed: [] });
  expect(takeLstats()).toEqual([]);
  disk.write("a.txt", "longer");
  expect(await findChanges()).toEqual({ changed: ["a.txt"], removed: [] });
});

test("leaves every file to the crawl once it is not wanted", async () => {
  const { readAhead, findChanges } = await indexFiles({ "a.txt": "a", "d/b.txt": "b" });
  const takeLstats = recordLstats();
  await readAhead(() => false);
  expect(takeLstats()).toEqual([]);
  expect(await findChanges()).toEqual({ changed: [], removed: [] });
  expect(takeLstats()).toEqual(["a.txt", "b.txt"]);
});

test("hides no change to the files", async () => {
  const files = { same: "1", edited: "1", gone: "1", "now-a-folder": "1", "now-a-link": "1", "d/moved": "1" };
  const { disk, readAhead, findChanges } = await indexFiles(files);
  disk.write("edited", "22");
  for (const name of ["gone", "now-a-folder", "now-a-link"]) disk.remove(name);
  disk.write("now-a-folder/new", "1");
  fs.symlinkSync("same", disk.at("now-a-link"));
  disk.move("d", "e");
  await readAhead();
  expect(await findChanges()).toEqual({
    changed: ["e/moved", "edited", "now-a-folder/new"],
    removed: ["d/moved", "gone", "now-a-folder", "now-a-link"],
  });
});

test("hides no change to the rules and settings", async () => {
  const files = { kept: "1", excluded: "1", ignored: "1", stale: "1", large: "1".repeat(2000) };
  const { disk, writer, readAhead, findChanges } = await indexFiles(files);
  disk.write(".ignore", "ignored");
  writer.segmentSet.markStale((file) => file === "stale");
  await readAhead();
  expect(await findChanges({ exclude: ["excluded"], maxFileSizeMB: 0.001 })).toEqual({
    changed: [".ignore", "stale"],
    removed: ["excluded", "ignored", "large"],
  });
});

test("finds the one file that is gone among thousands, when another has come", async () => {
  const files = Object.fromEntries(Array.from({ length: 2100 }, (_, i) => [`d${i % 7}/${i}`, "x"]));
  const { disk, readAhead, findChanges } = await indexFiles(files);
  disk.move("d3/3", "d3/new");
  await readAhead();
  expect(await findChanges()).toEqual({ changed: ["d3/new"], removed: ["d3/3"] });
});
