// A tracker on a real temporary folder, with a sink that reads each file as the index does.
import { EventEmitter } from "node:events";
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import os from "node:os";
import path from "node:path";
import { expect, onTestFinished, vi } from "vitest";
import { toFsPath } from "../../../server/platform/paths.ts";
import { FolderTracker } from "../../../server/workspace/folder-tracker.ts";
import { DEFAULT_SETTINGS } from "../../../shared/settings.ts";

export const POLL_OPTIONS = { timeout: 30_000, interval: 10 };

export function diskAt(root) {
  const at = (name) => toFsPath(root, name);
  const makeParent = (name) => fs.mkdirSync(at(path.posix.dirname(name)), { recursive: true });
  return {
    root,
    at,
    write: (name, content) => (makeParent(name), fs.writeFileSync(at(name), content)),
    link: (name, target) => (makeParent(name), fs.symlinkSync(target, at(name))),
    move: (from, to) => fs.renameSync(at(from), at(to)),
    remove: (name) => fs.rmSync(at(name), { recursive: true }),
  };
}

/** A folder with these files, alone in its parent. `{ link }` makes a link, and "../x" lies outside. */
export function createDisk(files = {}) {
  const parent = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "xun-tracker-")));
  onTestFinished(() => fs.rmSync(parent, { recursive: true, force: true }));
  const disk = diskAt(path.join(parent, "root"));
  fs.mkdirSync(disk.root);
  for (const [name, content] of Object.entries(files)) {
    if (Object.hasOwn(content, "link")) disk.link(name, content.link);
    else disk.write(name, content);
  }
  return disk;
}

export class ReadingSink {
  stamps = new Map();
  texts = new Map();
  calls = [];
  overlapped = false;
  /** Runs once the files are read, before a call returns. */
  during = () => {};
  #applying = false;

  constructor(root) {
    this.root = root;
  }

  async apply(changes) {
    this.overlapped ||= this.#applying;
    this.#applying = true;
    this.calls.push(changes);
    try {
      const texts = changes.changed.map((file) => this.#read(file.path));
      await this.during(changes);
      for (const name of changes.removed) (this.stamps.delete(name), this.texts.delete(name));
      for (const [i, file] of changes.changed.entries()) {
        this.stamps.set(file.path, file.stamp);
        this.texts.set(file.path, texts[i]);
      }
    } finally {
      this.#applying = false;
    }
  }

  #read(name) {
    try {
      return fs.readFileSync(toFsPath(this.root, name), "utf8");
    } catch (error) {
      return error.code;
    }
  }
}

export function startTracker(disk, { settings: given, sink = new ReadingSink(disk.root), ...options } = {}) {
  const warnings = [];
  const settings = { ...DEFAULT_SETTINGS, ...given };
  const tracker = new FolderTracker({
    root: disk.root,
    settings,
    sink,
    log: (level, message) => level === "warning" && warnings.push(message),
    watch: true,
    ...options,
  });
  onTestFinished(async () => {
    await tracker.close();
    expect(sink.overlapped).toBe(false);
  });
  tracker.start();
  return {
    tracker,
    sink,
    settings,
    warnings,
    paths: () => [...sink.stamps.keys()].sort(),
    /** Waits until the sink holds exactly these texts. */
    holds: (texts) => expect.poll(() => Object.fromEntries(sink.texts), POLL_OPTIONS).toEqual(texts),
  };
}

export async function track(disk, options) {
  const tracking = startTracker(disk, options);
  await tracking.tracker.settled();
  return tracking;
}

/** This module and the tracker, reloaded for one test with process.platform set to `platform`. */
export function trackingOn(platform) {
  const real = Object.getOwnPropertyDescriptor(process, "platform");
  Object.defineProperty(process, "platform", { ...real, value: platform });
  onTestFinished(() => void Object.defineProperty(process, "platform", real));
  vi.resetModules();
  return vi.importActual("./tracking.mjs");
}

/** Tracks with a simulated recursive watch. `watches` are those opened so far, each with the `send(kind, name)` that reports an event. */
export async function simulateOn(platform, files, options) {
  const { createDisk, track } = await trackingOn(platform);
  const watches = [];
  wrapFs("watch", (_, folder, { recursive }, send) => {
    const idle = () => undefined;
    watches.push(Object.assign(new EventEmitter(), { folder, recursive, send, ref: idle, close: idle }));
    return watches.at(-1);
  });
  const disk = createDisk(files);
  const tracking = await track(disk, options);
  expect(watches[0]).toMatchObject({ folder: disk.root, recursive: true });
  return { ...tracking, disk, watches };
}

/** Wraps a function of node:fs for one test, to simulate what the real system cannot be made to do. */
export function wrapFs(name, wrapper) {
  const original = fs[name];
  const install = (implementation) => ((fs[name] = implementation), syncBuiltinESMExports());
  install((...args) => wrapper(original, ...args));
  onTestFinished(() => install(original));
}

export const systemError = (code) => Object.assign(new Error(`${code}: refused`), { code });
