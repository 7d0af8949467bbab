import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { createDisk, POLL_OPTIONS, startTracker, systemError, track, wrapFs } from "./tracking.mjs";

// Each step changes the disk, and is followed by all that the sink must then hold.
const CASES = {
  "a file that is added, changed, renamed and removed": [
    {},
    [(disk) => disk.write("d/e/a", "1"), { "d/e/a": "1" }],
    [(disk) => disk.write("d/e/a", "2"), { "d/e/a": "2" }],
    [(disk) => disk.move("d/e/a", "b"), { b: "2" }],
    [(disk) => disk.remove("b"), {}],
  ],
  "an atomic save, and editors' backup files": [
    { a: "old" },
    [(disk) => (disk.write("a.tmp", "new"), disk.move("a.tmp", "a")), { a: "new" }],
    [(disk) => (disk.move("a", "a~"), disk.write("a", "vim")), { a: "vim", "a~": "new" }],
  ],
  "quick writes of one size": [
    { a: "00" },
    [
      async (disk) => {
        for (let i = 10; i < 60; i++) (disk.write("a", `${i}`), await sleep(i % 4));
      },
      { a: "59" },
    ],
  ],
  "a renamed folder, and a new one in its place": [
    { "d/s/a": "1" },
    [(disk) => (disk.move("d", "e"), disk.write("d/s/b", "2")), { "e/s/a": "1", "d/s/b": "2" }],
    [(disk) => (disk.write("e/s/a", "3"), disk.write("d/s/b", "4")), { "e/s/a": "3", "d/s/b": "4" }],
  ],
  "a folder that is re-created at once": [
    { "d/a": "1", "k/a": "1" },
    [(disk) => (disk.remove("d"), fs.mkdirSync(disk.at("d"))), { "k/a": "1" }],
    [(disk) => (disk.write("d/b", "2"), disk.write("k/a", "2")), { "d/b": "2", "k/a": "2" }],
  ],
  "a file that becomes a folder, and back": [
    { a: "1" },
    [(disk) => (disk.remove("a"), disk.write("a/b", "2")), { "a/b": "2" }],
    [(disk) => (disk.remove("a"), disk.write("a", "3")), { a: "3" }],
  ],
  "ignore rules that change": [
    { "d/s/a": "1" },
    [(disk) => disk.write("d/.gitignore", "*"), {}],
    [(disk) => disk.write("d/.gitignore", ".*"), { "d/s/a": "1" }],
    [(disk) => disk.write("d/s/a", "2"), { "d/s/a": "2" }],
    [(disk) => disk.write(".ignore", "s/"), { ".ignore": "s/" }],
    [(disk) => disk.remove(".ignore"), { "d/s/a": "2" }],
  ],
  "info/exclude, from before the repository exists": [
    { a: "1", b: "1" },
    [(disk) => (disk.write(".git/HEAD", ""), disk.write("a", "2")), { a: "2", b: "1" }],
    [(disk) => disk.write(".git/info/exclude", "a"), { b: "1" }],
    [(disk) => disk.write(".git/info/exclude", "b"), { a: "2" }],
    [(disk) => disk.remove(".git"), { a: "2", b: "1" }],
  ],
  "a parent folder's ignore file": [
    { "../.git/HEAD": "", a: "1" },
    [(disk) => disk.write("../.gitignore", "root/a"), {}],
    [(disk) => disk.remove("../.gitignore"), { a: "1" }],
  ],
  "a file behind a link": [
    { "../out/f": "1", l: { link: "../out/f" } },
    [(disk) => disk.write("../out/f", "2"), { l: "2" }],
    [(disk) => disk.remove("../out"), {}],
    [(disk) => disk.write("../out/f", "3"), { l: "3" }],
  ],
  "a folder behind a link that is pointed elsewhere": [
    { "../one/a": "1", "../two/b": "2", l: { link: "../one" } },
    [(disk) => disk.write("../one/s/c", "3"), { "l/a": "1", "l/s/c": "3" }],
    [(disk) => (fs.unlinkSync(disk.at("l")), disk.link("l", "../two")), { "l/b": "2" }],
    [(disk) => disk.write("../two/b", "4"), { "l/b": "4" }],
  ],
  "a second link that takes over from the first": [
    { "../f": "1", a: { link: "../f" }, b: { link: "../f" } },
    [(disk) => disk.remove("a"), { b: "1" }],
  ],
  "a link whose target comes to be ignored": [
    { "d/f": "1", l: { link: "d/f" } },
    [(disk) => disk.write("d/.ignore", "*"), { l: "1" }],
    [(disk) => disk.remove("d/.ignore"), { "d/f": "1" }],
  ],
  "names that are not UTF-8": [
    { "d/\udcff": "1" },
    [(disk) => disk.write("d/\udcff", "2"), { "d/\udcff": "2" }],
    [(disk) => disk.move("d/\udcff", "\udcfe"), { "\udcfe": "2" }],
  ],
  "a root that vanishes and returns": [
    { "d/a": "1" },
    [(disk) => disk.remove(""), {}],
    [(disk) => disk.write("d/b", "2"), { "d/b": "2" }],
    [(disk) => disk.write("d/b", "3"), { "d/b": "3" }],
  ],
  "a root that is swapped for another": [
    { a: "1", "../next/b": "2" },
    [
      (disk) => (disk.move("", "../old"), fs.renameSync(`${disk.root.slice(0, -4)}next`, disk.root)),
      { b: "2" },
    ],
    [(disk) => disk.write("b", "3"), { b: "3" }],
  ],
};

describe("the sink follows", () => {
  it.each(Object.entries(CASES))("%s", async (_, [files, ...steps]) => {
    const disk = createDisk(files);
    const { tracker, holds } = await track(disk);
    for (const [change, texts] of steps) {
      await change(disk);
      await holds(texts);
      await tracker.settled();
    }
    expect(tracker.watching).toBe("events");
  });

  it("random changes, as a fresh crawl sees them", async () => {
    const name = fc
      .array(fc.constantFrom("a", "b", "c"), { minLength: 1, maxLength: 3 })
      .map((n) => n.join("/"));
    const step = fc.tuple(
      fc.constantFrom("write", "write", "move", "remove", "link", "ignore"),
      name,
      name,
      fc.nat(12),
    );
    const runs = fc.sample(fc.array(step, { minLength: 40, maxLength: 40 }), { seed: 7, numRuns: 8 });
    for (const steps of runs) {
      const disk = createDisk();
      const { tracker, holds } = await track(disk);
      const change = {
        ...disk,
        link: (from, to) => disk.link(from, disk.at(to)),
        ignore: (folder, pattern) => disk.write(`${folder}/../.gitignore`, pattern[0]),
      };
      for (const [kind, first, second, pause] of steps) {
        try {
          change[kind](first, second);
        } catch (error) {
          expect(error.code).toMatch(/^E/);
        }
        if (pause > 4) await sleep(pause);
      }
      const fresh = await track(disk, { watch: false });
      await holds(Object.fromEntries(fresh.sink.texts));
      // Every folder must still be watched.
      for (const path of fresh.paths()) if (!path.endsWith(".gitignore")) disk.write(path, "last");
      await fresh.tracker.rescan();
      await holds(Object.fromEntries(fresh.sink.texts));
      await tracker.close();
    }
  });

  it("a switch of 20,000 files that overflows the kernel's queue, in another folder too", async () => {
    const names = Array.from({ length: 20_000 }, (_, i) => `${i % 50}/${i}`);
    const disk = createDisk(Object.fromEntries(names.map((name) => [name, "old"])));
    const neighbour = createDisk({ "d/a": "old" });
    const [{ sink }, other] = [await track(disk), await track(neighbour)];
    // Nothing drains the queue while this thread writes.
    for (const name of names) fs.writeFileSync(disk.at(name), "new", { flag: "r+" });
    neighbour.remove("d");
    neighbour.write("d/b", "new");
    await expect
      .poll(() => names.filter((name) => sink.texts.get(name) !== "new").length, POLL_OPTIONS)
      .toBe(0);
    await other.holds({ "d/b": "new" });
    await other.tracker.settled();
    neighbour.write("d/b", "newer");
    await other.holds({ "d/b": "newer" });
  });

  it.each(["", "d"])("a folder that becomes readable: %j", async (folder) => {
    const disk = createDisk({ "d/a": "1" });
    fs.chmodSync(disk.at(folder), 0o300);
    // Tests may run as root, which ignores file modes.
    wrapFs("readdirSync", (original, path, ...args) => {
      if (!(fs.statSync(path).mode & 0o400)) throw systemError("EACCES");
      return original(path, ...args);
    });
    const { tracker, holds } = await track(disk);
    expect([...tracker.skipped.keys()]).toEqual([folder || "."]);
    fs.chmodSync(disk.at(folder), 0o700);
    await holds({ "d/a": "1" });
    expect(tracker.skipped.size).toBe(0);
  });

  it("writes made between the crawl and the start of the watcher", async () => {
    const disk = createDisk({ "d/a": "1" });
    const { tracker, sink } = startTracker(disk);
    sink.during = () => sink.calls.length === 1 && (disk.write("d/a", "2"), disk.write("e/b", "3"));
    await tracker.settled();
    expect(Object.fromEntries(sink.texts)).toEqual({ "d/a": "2", "e/b": "3" });
  });

  it.each(["d\udcff/a", "back\\slash/a"])(
    "a folder that chokidar cannot name, by polling: %j",
    async (name) => {
      const disk = createDisk({ [name]: "1" });
      const { holds } = await track(disk, { settings: { pollSeconds: 0.05 } });
      disk.write(name, "2");
      await holds({ [name]: "2" });
    },
  );
});

describe("the cost of watching", () => {
  it("is one look and one file for a save, and nothing when idle", async () => {
    const disk = createDisk({ "d/a": "1", "d/b": "1", ".gitignore": "out/", "out/c": "1" });
    const { tracker, sink } = await track(disk);
    const listed = [];
    wrapFs("readdirSync", (original, ...args) => (listed.push(args[0]), original(...args)));
    disk.write("out/c", "2");
    disk.write("d/a", "2");
    await expect.poll(() => sink.texts.get("d/a"), POLL_OPTIONS).toBe("2");
    await tracker.settled();
    await sleep(200);
    expect(sink.calls.slice(1)).toEqual([
      { changed: [expect.objectContaining({ path: "d/a" })], removed: [] },
    ]);
    expect(listed).toEqual([]);
  });

  it("is one watch for each folder that is searched, until the tracker closes", async () => {
    const open = new Set();
    wrapFs("watch", (original, folder, ...args) => {
      open.add(folder);
      return original(folder, ...args).on("close", () => open.delete(folder));
    });
    const disk = createDisk({ "d/a": "1", "e/a": "1", ".gitignore": "out/", "out/s/c": "1" });
    const { tracker } = await track(disk);
    expect([...open].sort()).toEqual(["", "d", "e"].map(disk.at));
    disk.remove("e");
    await expect.poll(() => [...open].sort(), POLL_OPTIONS).toEqual(["", "d"].map(disk.at));
    await tracker.close();
    await expect.poll(() => open.size, POLL_OPTIONS).toBe(0);
  });

  it("is bounded for a log that keeps growing, which holds up no other file", async () => {
    const disk = createDisk({ log: "", a: "1" });
    const { sink, holds } = await track(disk);
    const hasLog = ({ changed }) => changed.some(({ path }) => path === "log");
    sink.during = (changes) => hasLog(changes) && sleep(200);
    const start = performance.now();
    let log = "";
    while (performance.now() - start < 3000) {
      fs.appendFileSync(disk.at("log"), "line\n");
      log += "line\n";
      await sleep(5);
    }
    // A fifth of the time, and the two seconds' allowance; unthrottled, it would be read five times a second.
    expect(sink.calls.slice(1).filter(hasLog).length).toBeLessThan((performance.now() - start) / 1000 + 4);
    disk.write("a", "2");
    await holds({ log, a: "2" });
  });
});

describe("without events", () => {
  it.each([
    ["ENOSPC", /max_user_watches/],
    ["EMFILE", /ulimit -n/],
  ])("%s is told once, with its remedy, and rescans take over", async (code, remedy) => {
    const disk = createDisk({ "d/a": "1", "e/a": "1" });
    wrapFs("watch", (original, folder, ...args) => {
      if (folder !== disk.root) throw systemError(code);
      return original(folder, ...args);
    });
    const { tracker, warnings, holds } = await track(disk, { settings: { pollSeconds: 0.05 } });
    expect(tracker.watching).toBe("poll");
    disk.write("d/a", "2");
    await holds({ "d/a": "2", "e/a": "1" });
    expect(warnings).toEqual([expect.stringMatching(remedy)]);
  });

  it("the polling setting opens no watch, and can be turned off while running", async () => {
    let watches = 0;
    wrapFs("watch", (original, ...args) => (watches++, original(...args)));
    const disk = createDisk({ a: "1" });
    const { tracker, holds, settings } = await track(disk, {
      settings: { watch: "poll", pollSeconds: 0.05 },
    });
    for (const text of ["2", "3"]) (disk.write("a", text), await holds({ a: text }));
    expect([tracker.watching, watches]).toEqual(["poll", 0]);
    tracker.configure({ ...settings, watch: "events" });
    await tracker.settled();
    expect([tracker.watching, watches]).toEqual(["events", 1]);
  });
});
