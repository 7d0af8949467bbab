import fs from "node:fs";
import { expect, vi } from "vitest";
import { Engine } from "../../../server/engine/engine";
import { IGNORED_GRACE_MS, IGNORED_IDLE_MS } from "../../../server/engine/ignored-index";
import { DEFAULT_SETTINGS } from "../../../shared/settings";
import { eventually } from "../../support/eventually.mjs";
import { afterTest, linuxTest, tempFolder } from "../../support/fixtures.mjs";

/** Whether this process has an inotify watch on the folder. */
function isWatched(folder) {
  const inode = ` ino:${fs.statSync(folder).ino.toString(16)} `;
  return fs.readdirSync("/proc/self/fdinfo").some((descriptor) => {
    try {
      return fs.readFileSync(`/proc/self/fdinfo/${descriptor}`, "utf8").includes(inode);
    } catch (error) {
      if (error.code === "ENOENT") return false;
      throw error;
    }
  });
}

linuxTest(
  "ignored folders are watched only from their first search until it has long been idle",
  async () => {
    const disk = tempFolder({ ".gitignore": "lib", "lib/a.txt": "needle" });
    const options = { indexDir: tempFolder().root, settings: DEFAULT_SETTINGS, log: vi.fn() };
    const onIndexChange = vi.fn();
    const engine = new Engine({ ...options, onIndexChange });
    afterTest(() => (vi.useRealTimers(), engine.close()));
    engine.setFolders([{ uri: disk.uri(), name: "project" }]);
    await engine.settled();
    expect([isWatched(disk.root), isWatched(disk.at("lib"))]).toEqual([true, false]);

    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    const count = () => engine.count({ query: "needle", ignored: true }, new AbortController().signal);
    await eventually(async () => expect(await count()).toMatchObject({ files: 1, complete: true }));

    // A client that still shows the results is asked to search again, and so keeps the index running.
    onIndexChange.mockClear();
    vi.advanceTimersByTime(IGNORED_IDLE_MS + IGNORED_GRACE_MS - 1);
    expect(onIndexChange).toHaveBeenCalledOnce();
    expect(await count()).toMatchObject({ complete: true });
    vi.advanceTimersByTime(IGNORED_IDLE_MS);
    expect(await count()).toMatchObject({ complete: true });
    expect(isWatched(disk.at("lib"))).toBe(true);

    vi.advanceTimersByTime(IGNORED_IDLE_MS + IGNORED_GRACE_MS);
    await eventually(() => expect(isWatched(disk.at("lib"))).toBe(false));
    expect(isWatched(disk.root)).toBe(true);
    disk.write("lib/b.txt", "needle");
    await eventually(async () => expect(await count()).toMatchObject({ files: 2, complete: true }));
  },
);
