// Windows and macOS keep one watch on the whole tree. The test simulates that watch, on a real folder.
import { setImmediate as nextTurn } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import { POLL_OPTIONS, simulateOn, systemError, trackingOn, wrapFs } from "./tracking.mjs";

const refusal = () => Object.assign(systemError("EPERM"), { syscall: "watch" });

it("when Windows' buffer overflows, the tracker is busy until it has found what went unreported", async () => {
  const { disk, watches, tracker, paths } = await simulateOn("win32", { "d/a": "1" });
  for (const name of ["d/b", "d/c", "e/a"]) {
    disk.write(name, "2");
    watches[0].send("change", null);
    expect(tracker.busy).toBe(true);
    await tracker.settled();
    expect(paths()).toContain(name);
  }
});

it("a flood on macOS, which comes in batches, is followed by a crawl", async () => {
  const { disk, watches, holds } = await simulateOn("darwin", { a: "1", ".gitignore": "out/" });
  disk.write("a", "2");
  for (let batch = 0; batch < 12; batch++) {
    for (let i = 0; i < 100; i++) watches[0].send("rename", `out/${batch}/${i}`);
    await nextTurn();
  }
  await holds({ a: "2", ".gitignore": "out/" });
});

describe("a watch that Windows refuses", () => {
  const options = { settings: { pollSeconds: 0.05 } };
  async function expectPolling({ tracker, warnings, holds }, disk) {
    await expect.poll(() => tracker.watching, POLL_OPTIONS).toBe("poll");
    disk.write("d/a", "2");
    await holds({ "d/a": "2" });
    expect(warnings).toEqual([expect.stringMatching(/Cannot watch .*EPERM/)]);
  }

  it("from the start gives way to polling", async () => {
    const { createDisk, track } = await trackingOn("win32");
    const disk = createDisk({ "d/a": "1" });
    wrapFs("watch", (_, path) => {
      throw Object.assign(refusal(), { path });
    });
    await expectPolling(await track(disk, options), disk);
  });

  it("later on gives way to polling", async () => {
    const tracking = await simulateOn("win32", { "d/a": "1" }, options);
    tracking.watches[0].emit("error", refusal());
    await expectPolling(tracking, tracking.disk);
  });

  it("because its folder was deleted is opened again when the folder is back", async () => {
    const { disk, watches, tracker, warnings, holds } = await simulateOn("win32", { "d/a": "1" }, options);
    disk.remove("");
    watches[0].emit("error", refusal());
    await holds({});
    disk.write("d/b", "2");
    await holds({ "d/b": "2" });
    await tracker.settled();
    expect(watches.filter(({ recursive }) => recursive)).toHaveLength(2);
    expect([tracker.watching, warnings]).toEqual(["events", [expect.stringMatching(/is missing/)]]);
  });
});

it("a folder outside the tree that can be neither read nor watched does not end watching", async () => {
  const { createDisk, track } = await trackingOn("linux");
  const disk = createDisk({ "../out/f": "1", l: { link: "../out/f" } });
  for (const name of ["watch", "readdirSync"]) {
    wrapFs(name, (original, path, ...args) => {
      if (path.endsWith("/out")) throw Object.assign(systemError("EACCES"), { syscall: name, path });
      return original(path, ...args);
    });
  }
  const { tracker, warnings, paths } = await track(disk);
  expect([tracker.watching, warnings, paths()]).toEqual(["events", [], ["l"]]);
});

it("a write is not lost while chokidar reopens a watch, as it does when a folder's namesake in it goes", async () => {
  const { createDisk, track } = await trackingOn("linux");
  const disk = createDisk({ "d/d": "1" });
  let write = () => disk.write("d/a", "2");
  wrapFs("watch", (watch, folder, ...args) => {
    const watcher = watch(folder, ...args);
    const close = watcher.close.bind(watcher);
    if (folder === disk.at("d")) watcher.close = () => (write?.(), (write = undefined), close());
    return watcher;
  });
  const { holds } = await track(disk);
  disk.remove("d/d");
  await holds({ "d/a": "2" });
});
