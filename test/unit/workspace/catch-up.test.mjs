// Nothing here polls: whatever `catchUp` promises must hold the moment that it resolves.
import fs from "node:fs";
import path from "node:path";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { createDisk, simulateOn, startTracker, systemError, track, wrapFs } from "./tracking.mjs";

async function caughtUp({ tracker, sink }) {
  expect(await tracker.catchUp()).toBe(true);
  return Object.fromEntries(sink.texts);
}

/** Returns a function that tells how often the root has been listed since, which only a full crawl does. */
function countCrawls(disk) {
  let crawls = 0;
  wrapFs("readdirSync", (readdirSync, folder, ...rest) => {
    if (folder === disk.root) crawls++;
    return readdirSync(folder, ...rest);
  });
  return () => crawls;
}

const FILES = { "a.txt": "one", "d/b.txt": "two" };

const CHANGES = {
  "a rewrite": [(disk) => disk.write("a.txt", "uno"), { ...FILES, "a.txt": "uno" }],
  "a file in new folders": [(disk) => disk.write("x/y/c.txt", "new"), { ...FILES, "x/y/c.txt": "new" }],
  "a renamed folder": [(disk) => disk.move("d", "e"), { "a.txt": "one", "e/b.txt": "two" }],
  "a deleted folder": [(disk) => disk.remove("d"), { "a.txt": "one" }],
  "a new ignore file": [(disk) => disk.write("d/.ignore", "*"), { "a.txt": "one" }],
  "a replaced root": [(disk) => (disk.move("", "../old"), disk.write("c.txt", "new")), { "c.txt": "new" }],
};

describe.each([
  ["events", {}],
  ["polling", { settings: { watch: "poll", pollSeconds: 3600 } }],
  ["no watcher", { watch: false }],
])("catching up, with %s", (_, options) => {
  it.each(Object.keys(CHANGES))("applies %s", async (name) => {
    const [change, expected] = CHANGES[name];
    const disk = createDisk(FILES);
    const tracking = await track(disk, options);
    change(disk);
    expect(await caughtUp(tracking)).toEqual(expected);
  });
});

describe("catching up", () => {
  it("waits for the first crawl", async () => {
    expect(await caughtUp(startTracker(createDisk(FILES)))).toEqual(FILES);
  });

  it("sees each rewrite of the same size, and each write into a folder made just before", async () => {
    const disk = createDisk(FILES);
    const tracking = await track(disk);
    for (let round = 10; round < 40; round++) {
      const written = { "a.txt": `${round}`, [`${round >> 1}/c.txt`]: `${round}` };
      for (const [name, text] of Object.entries(written)) disk.write(name, text);
      expect(await caughtUp(tracking)).toMatchObject(written);
    }
  });

  it("sees a write made while a round is applied, in one more round for all callers", async () => {
    const disk = createDisk(FILES);
    const tracking = await track(disk);
    const { sink } = tracking;
    sink.calls.length = 0;
    const answers = await new Promise((resolve) => {
      sink.during = () => {
        sink.during = () => {};
        disk.write("new/c.txt", "second");
        resolve(Promise.all([caughtUp(tracking), caughtUp(tracking)]));
      };
      disk.write("new/c.txt", "first");
    });
    expect(answers.map((texts) => texts["new/c.txt"])).toEqual(["second", "second"]);
    expect(sink.calls).toHaveLength(2);
  });

  it("ends although a file is written during every round", async () => {
    const disk = createDisk(FILES);
    const tracking = await track(disk);
    tracking.sink.during = () => fs.appendFileSync(disk.at("log"), "line\n");
    disk.write("a.txt", "uno");
    expect(await caughtUp(tracking)).toMatchObject({ "a.txt": "uno" });
    disk.write("a.txt", "eins");
    expect(await caughtUp(tracking)).toMatchObject({ "a.txt": "eins" });
  });

  it("sees a write whose event is dropped from a full queue", async () => {
    const disk = createDisk({ ...FILES, x: "", y: "" });
    const tracking = await track(disk);
    // Alike events in a row are merged, so two files take turns.
    for (let i = 0; i < 17_000; i++) fs.utimesSync(disk.at(i % 2 ? "x" : "y"), i, i);
    disk.write("d/b.txt", "dos");
    expect(await caughtUp(tracking)).toMatchObject({ "d/b.txt": "dos" });
  });

  it("sees a write in a folder that cannot be watched", async () => {
    const disk = createDisk({ "back\\slash/a.txt": "one" });
    const tracking = await track(disk, { settings: { pollSeconds: 3600 } });
    disk.write("back\\slash/a.txt", "uno");
    expect(await caughtUp(tracking)).toEqual({ "back\\slash/a.txt": "uno" });
  });

  it.each([
    ["ext4", 0xef53, 0],
    ["NFS", 0x6969, 1],
    ["FUSE", 0x65735546, 1],
    ["9p", 0x01021997, 1],
  ])("on %s (type %i) takes %i crawls", async (_, type, expected) => {
    wrapFs("statfsSync", () => ({ type }));
    const disk = createDisk(FILES);
    const tracking = await track(disk);
    const crawls = countCrawls(disk);
    disk.write("a.txt", "uno");
    expect(await caughtUp(tracking)).toMatchObject({ "a.txt": "uno" });
    expect(crawls()).toBe(expected);
  });

  it.each([
    ["d/.ignore", "EBUSY"],
    [".git/info/exclude", "EMFILE"],
  ])("applies %s once %s no longer keeps it from being read", async (name, code) => {
    const disk = createDisk({ ...FILES, ".git/info/exclude": "" });
    const tracking = await track(disk);
    let isRefused = true;
    wrapFs("readFileSync", (readFileSync, file, ...rest) => {
      if (isRefused && file === disk.at(name)) throw systemError(code);
      return readFileSync(file, ...rest);
    });
    disk.write(name, "b.txt");
    expect(await caughtUp(tracking)).toHaveProperty(["d/b.txt"]);
    isRefused = false;
    expect(await caughtUp(tracking)).not.toHaveProperty(["d/b.txt"]);
  });

  it("is false when the round fails, and true once one succeeds", async () => {
    const disk = createDisk(FILES);
    const tracking = await track(disk);
    tracking.sink.during = () => Promise.reject(new Error("The disk is full"));
    disk.write("a.txt", "uno");
    expect(await tracking.tracker.catchUp()).toBe(false);
    tracking.sink.during = () => {};
    expect(await caughtUp(tracking)).toMatchObject({ "a.txt": "uno" });
  });

  it("is false when the tracker closes, before or after the call", async () => {
    const { tracker } = startTracker(createDisk(FILES));
    const before = tracker.catchUp();
    await tracker.close();
    expect([await before, await tracker.catchUp()]).toEqual([false, false]);
  });
});

describe.each(["win32", "darwin"])("catching up on %s, where events come late,", (platform) => {
  const REPOSITORY = { ...FILES, ".git/HEAD": "" };

  /** Rewrites a.txt. Its event is sent only once a cookie is written, and then `answer(send, cookie)` is called. */
  async function rewrite(files, answer = (send, cookie) => send("rename", cookie)) {
    const tracking = await simulateOn(platform, files);
    const { disk, watches } = tracking;
    disk.write("a.txt", "uno");
    const cookies = [];
    wrapFs("writeFileSync", (writeFileSync, file, ...rest) => {
      writeFileSync(file, ...rest);
      const cookie = path.relative(disk.root, file);
      cookies.push(path.dirname(cookie));
      setTimeout(() => (watches[0].send("change", "a.txt"), answer(watches[0].send, cookie)));
    });
    const crawls = countCrawls(disk);
    expect(await caughtUp(tracking)).toMatchObject({ "a.txt": "uno" });
    return { disk, cookies, crawls: crawls() };
  }

  it("waits for a cookie in .git, and leaves none behind", async () => {
    const { disk, ...rest } = await rewrite(REPOSITORY);
    expect(rest).toEqual({ cookies: [".git"], crawls: 0 });
    expect(fs.readdirSync(disk.at(".git"))).toEqual(["HEAD"]);
  });

  it.each([
    ["there is no repository", FILES],
    [".git is a file", { ...FILES, ".git": "gitdir: ../elsewhere" }],
    ["a link leads out of the root", { ...REPOSITORY, "../out/c.txt": "", out: { link: "../out" } }],
  ])("writes nothing and crawls if %s", async (_, files) => {
    expect(await rewrite(files)).toMatchObject({ cookies: [], crawls: 1 });
  });

  it.each([
    ["does not come back", () => {}],
    ["is lost in an overflow", (send) => send("change", null)],
  ])("crawls if the cookie %s", async (_, answer) => {
    expect(await rewrite(REPOSITORY, answer)).toMatchObject({ cookies: [".git"], crawls: 1 });
  });

  it("sees a change of git's global ignore file, whose event keeps no order with the cookie's", async () => {
    const home = createDisk({ "git/ignore": "" });
    vi.stubEnv("XDG_CONFIG_HOME", home.root);
    onTestFinished(() => void vi.unstubAllEnvs());
    const tracking = await simulateOn(platform, REPOSITORY, { settings: { useGlobalIgnoreFiles: true } });
    home.write("git/ignore", "a.txt");
    wrapFs("writeFileSync", (writeFileSync, file, ...rest) => {
      writeFileSync(file, ...rest);
      setTimeout(tracking.watches[0].send, 0, "rename", path.relative(tracking.disk.root, file));
    });
    expect(await caughtUp(tracking)).toEqual({ "d/b.txt": "two" });
  });
});
