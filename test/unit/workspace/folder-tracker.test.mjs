import { execFileSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import {
  createDisk,
  POLL_OPTIONS,
  ReadingSink,
  startTracker,
  systemError,
  track,
  wrapFs,
} from "./tracking.mjs";

const FILE_LIMIT = vi.hoisted(() => 20);
vi.mock("../../../shared/limits.ts", async (original) => ({
  LIMITS: { ...(await original()).LIMITS, filesPerFolder: FILE_LIMIT },
}));
vi.mock("chokidar", () => {
  throw new Error("A tracker that does not watch must not load chokidar.");
});

const crawl = (disk, options) => track(disk, { watch: false, ...options });

/** Gives a function that writes the file "a" as on a disk whose clock moves in ticks of this length. */
function writerWithTick(disk, tickMs) {
  let time;
  wrapFs("lstatSync", (original, file, ...args) => {
    const stats = original(file, ...args);
    return stats && file === disk.at("a") ? Object.assign(stats, { mtimeMs: time, ctimeMs: time }) : stats;
  });
  return (text) => {
    disk.write("a", text);
    time = Math.floor(Date.now() / tickMs) * tickMs;
  };
}

describe("a crawl", () => {
  it("hands over every file in one sorted call, with its size and time", async () => {
    const names = ["b", "a/z", "a.txt", "文档 #1/a%20[b]?.txt", "e\u0301", "\udcff/\udcc3(", "__proto__/x"];
    const disk = createDisk(Object.fromEntries(names.map((name) => [name, "text"])));
    const { sink, tracker } = await crawl(disk);
    const toEntry = (path) => ({
      path,
      size: 4,
      modified: fs.statSync(disk.at(path)).mtimeMs,
      stamp: expect.any(Number),
    });
    expect(sink.calls).toEqual([{ changed: names.toSorted().map(toEntry), removed: [] }]);
    expect([...sink.stamps.values()].every(Number.isSafeInteger)).toBe(true);
    expect(tracker.watching).toBe("off");
  });

  it("after a restart hands over only what changed, be it with size and mtime restored", async () => {
    const disk = createDisk({ same: "1", sly: "1", gone: "1" });
    fs.utimesSync(disk.at("sly"), 1e9, 1e9);
    const { sink, tracker } = await crawl(disk);
    await tracker.close();
    disk.write("sly", "2");
    fs.utimesSync(disk.at("sly"), 1e9, 1e9);
    disk.remove("gone");
    await crawl(disk, { sink });
    expect(sink.calls.slice(1)).toEqual([
      { changed: [expect.objectContaining({ path: "sly" })], removed: ["gone"] },
    ]);
  });

  it.each([10, 2000])("misses no write within a clock tick of %i ms", async (tickMs) => {
    const disk = createDisk();
    const write = writerWithTick(disk, tickMs);
    const { sink, tracker } = await crawl(disk);
    for (let round = 0; round < 20; round++) {
      write("1");
      sink.during = () => write("2");
      await tracker.rescan();
      sink.during = () => {};
      await crawl(disk, { sink });
      expect(sink.texts.get("a")).toBe("2");
    }
  });

  it("lists what is too large or no regular file, until that changes", async () => {
    const disk = createDisk({ big: "x".repeat(2 ** 20 + 1), full: "x".repeat(2 ** 20), "d/a": "" });
    execFileSync("mkfifo", [disk.at("pipe"), disk.at("d/.gitignore")]);
    const server = net.createServer().listen(disk.at("socket"));
    onTestFinished(() => server.close());
    await once(server, "listening");
    const onChange = vi.fn();
    const { tracker, paths, settings } = await crawl(disk, { settings: { maxFileSizeMB: 1 }, onChange });
    expect(paths()).toEqual(["d/a", "full"]);
    expect(Object.fromEntries(tracker.skipped)).toEqual({
      big: "too large: 1.1 MB, over the limit of 1 MB (xun.maxFileSizeMB)",
      pipe: "not a regular file: a FIFO",
      "d/.gitignore": "not a regular file: a FIFO",
      socket: "not a regular file: a socket",
    });
    expect(tracker.explain("big")).toMatch(/too large/);
    onChange.mockClear();
    tracker.configure({ ...settings, maxFileSizeMB: 2, exclude: ["pipe", "d"] });
    await tracker.settled();
    expect([paths(), [...tracker.skipped.keys()]]).toEqual([["big", "full"], ["socket"]]);
    expect(onChange).toHaveBeenCalled();
  });

  it("lists an unreadable folder, and passes over one that vanishes", async () => {
    const disk = createDisk({ "locked/a": "", "brief/a": "", ok: "" });
    // Tests may run as root, which ignores file modes.
    wrapFs("readdirSync", (original, folder, ...args) => {
      if (folder === disk.at("locked")) throw systemError("EACCES");
      if (folder === disk.at("brief")) fs.renameSync(folder, disk.at("../brief"));
      return original(folder, ...args);
    });
    const { tracker, paths } = await crawl(disk);
    expect(paths()).toEqual(["ok"]);
    expect([...tracker.skipped]).toEqual([["locked", "unreadable: permission denied"]]);
    expect(tracker.explain("locked/a")).toMatch(/permission denied/);
  });

  it("warns once of a missing root", async () => {
    const disk = createDisk();
    disk.remove("");
    const { tracker, warnings } = await crawl(disk);
    await tracker.rescan();
    expect(warnings).toEqual([expect.stringContaining(`${disk.root} is missing`)]);
  });

  it("stops at the limit on files, says so once and lists the rest", async () => {
    const disk = createDisk(Object.fromEntries(Array.from({ length: FILE_LIMIT }, (_, i) => [i, ""])));
    const { tracker, paths, warnings } = await crawl(disk);
    expect([paths().length, warnings]).toEqual([FILE_LIMIT, []]);
    for (const name of ["x", "y"]) (disk.write(name, ""), tracker.refresh(name), await tracker.settled());
    expect([paths().length, tracker.skipped.size]).toEqual([FILE_LIMIT, 2]);
    expect(warnings).toEqual([expect.stringMatching(/more than 20 files.*xun\.exclude/)]);
  });

  it("leaves out the folders that it is told are not its own, also behind links", async () => {
    const disk = createDisk({ a: "", "index/seg": "", l: { link: "index/seg" }, m: { link: "index" } });
    const { tracker, paths } = await crawl(disk, { ownFolders: [disk.at("index")] });
    expect(paths()).toEqual(["a"]);
    expect(tracker.explain("index/seg")).toMatch(/Xun's index/);
  });
});

const LINK_CASES = [
  {
    name: "loops and broken links are passed over",
    files: {
      "d/f": "",
      "d/up": { link: ".." },
      "d/far": { link: "../.." },
      bad: { link: "d/f/x" },
      me: { link: "me" },
      "../o": "",
    },
    paths: ["d/f"],
    why: { "d/up": /loops/, "d/far/o": /loops/, bad: /broken/, me: /broken/ },
  },
  {
    name: "the real path wins over a link",
    files: { "z/f": "", a: { link: "z" }, b: { link: "z/f" } },
    paths: ["z/f"],
    why: { "a/f": /leads to z,/, b: /leads to z\/f,/ },
  },
  {
    name: "of several links to one file, the first wins",
    files: {
      "../o/f": "",
      "../o/s/g": "",
      a: { link: "../o/f" },
      b: { link: "../o/s" },
      c: { link: "../o" },
      d: { link: "../o" },
    },
    paths: ["a", "b/g"],
    why: { "c/f": /link a\./, "c/s/g": /link b\./, d: /leads to c,/ },
  },
  {
    name: "rules go by the link's path",
    files: {
      ".ignore": ".*\nhidden/\nl/x\nm/",
      "hidden/x": "",
      "hidden/y": "",
      "../o/z": "",
      l: { link: "hidden" },
      m: { link: "../o" },
    },
    paths: ["l/y"],
    why: { "l/x": /line 3/, "m/z": /line 4/ },
  },
  {
    name: "no link leads into .git",
    files: { ".git/hooks/a": "", l: { link: ".git/hooks" } },
    paths: [],
    why: { l: /Git/ },
  },
  {
    name: "links can be turned off",
    files: { a: "", "../o": "", l: { link: "../o" } },
    options: { settings: { followSymlinks: false } },
    paths: ["a"],
    why: { l: /followSymlinks/ },
  },
  {
    name: "confined links stay in the root",
    files: {
      ".ignore": ".*",
      ".in": "",
      "../root2/o": "",
      a: { link: ".in" },
      b: { link: "../root2" },
      c: { link: "b/o" },
    },
    options: { confineLinks: true },
    paths: ["a"],
    why: { b: /out of the folder/, c: /out of the folder/ },
  },
];

describe("links:", () => {
  it.each(LINK_CASES)("$name", async ({ files, options, paths, why }) => {
    const { tracker, paths: held } = await crawl(createDisk(files), options);
    expect([held(), tracker.skipped.size]).toEqual([paths, 0]);
    for (const path of paths) expect(tracker.explain(path)).toBeUndefined();
    for (const [path, reason] of Object.entries(why)) expect(tracker.explain(path)).toMatch(reason);
  });

  it("the root itself may be one", async () => {
    const disk = createDisk({ "d/a": "", l: { link: "d" }, "../alias": { link: "root" } });
    const root = `${disk.root.slice(0, -"root".length)}alias`;
    expect((await crawl({ root }, { confineLinks: true })).paths()).toEqual(["d/a"]);
  });
});

describe("a tracker", () => {
  it("looks at a path on request, and at no other", async () => {
    const disk = createDisk({ a: "1", b: "1", c: "1" });
    const { tracker, sink } = await crawl(disk);
    for (const name of ["a", "b", "new/d/e"]) disk.write(name, "2");
    disk.remove("c");
    for (const name of ["a", "c", "new/d/e"]) tracker.refresh(name);
    await tracker.settled();
    expect(Object.fromEntries(sink.texts)).toEqual({ a: "2", b: "1", "new/d/e": "2" });
  });

  it("stays busy and tries again while the sink fails, with one warning", async () => {
    const disk = createDisk({ a: "1" });
    const sink = new ReadingSink(disk.root);
    sink.during = () => sink.calls.length < 3 && Promise.reject(new Error("disk full"));
    const { warnings } = await crawl(disk, { sink });
    expect([sink.texts.get("a"), warnings]).toEqual(["1", [expect.stringContaining("disk full")]]);
  });

  it("closes after the call that is under way, and releases all who wait", async () => {
    const disk = createDisk({ a: "1" });
    const { tracker, sink } = startTracker(disk, { watch: false });
    sink.during = () => sleep(100);
    await expect.poll(() => sink.calls.length, POLL_OPTIONS).toBe(1);
    disk.write("b", "2");
    await Promise.all([tracker.settled(), tracker.rescan(), tracker.close()]);
    expect([[...sink.stamps.keys()], tracker.busy]).toEqual([["a"], false]);
  });
});
