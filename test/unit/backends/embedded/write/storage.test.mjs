import fs from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { SegmentBuilder } from "../../../../../server/backends/embedded/build/segment-builder";
import { IndexDirectory } from "../../../../../server/backends/embedded/store/directory";
import { loadSegments, Storage } from "../../../../../server/backends/embedded/write/storage";
import { WriterSegment } from "../../../../../server/backends/embedded/write/writer-segment";
import { tempFolder } from "../../../../support/fixtures.mjs";

const newSegment = () => WriterSegment.fromBytes(new SegmentBuilder().finish());
const segmentIds = (segments) => Array.from(segments, ({ id }) => id);
const ignore = () => undefined;

function open() {
  const directory = new IndexDirectory(tempFolder().at("index"));
  const segments = new Set([newSegment()]);
  const logged = [];
  const log = (_, line) => logged.push(line);
  const storage = new Storage({
    directory,
    root: "/",
    getRules: ignore,
    segments,
    log,
    onSegmentSaved: ignore,
    onWritingChange: ignore,
  });
  onTestFinished(() => storage.close());
  /** Runs `act` just before the directory's `method` is next called. */
  const before = (method, act) => {
    directory[method] = (...args) => {
      delete directory[method];
      act();
      return directory[method](...args);
    };
  };
  return {
    directory,
    segments,
    storage,
    logged,
    before,
    stored: () => segmentIds(loadSegments(directory, log)),
  };
}

test("a commit does not delete a segment that comes into use while the manifest is written", async () => {
  const { directory, segments, storage, before } = open();
  const output = newSegment();
  await storage.reserve(output);
  before("writeManifest", () => {
    segments.add(output);
    storage.release(output);
  });
  await storage.commit();
  expect(segments).toContain(output);
  expect(directory.has(output.id)).toBe(true);
});

test("a commit lists the output of a merge that ends while it writes", async () => {
  const { segments, storage, before, stored } = open();
  const output = newSegment();
  before("writeSegment", () => {
    segments.clear();
    segments.add(output);
  });
  await storage.commit();
  expect(stored()).toEqual([output.id]);
});

test("a commit with nothing new writes nothing", async () => {
  const { directory, storage } = open();
  const manifestFile = () => fs.statSync(`${directory.path}/manifest`).ino;
  await storage.commit();
  const first = manifestFile();
  await storage.commit();
  expect(manifestFile()).toBe(first);
});

test("a load that a commit overtakes reads the newer manifest, and reports no damage", async () => {
  const { directory, segments, storage, logged, stored } = open();
  await storage.commit();
  const outdated = directory.readManifest();
  segments.clear();
  segments.add(newSegment());
  await storage.commit();
  directory.readManifest = () => (delete directory.readManifest, outdated);
  expect(stored()).toEqual(segmentIds(segments));
  expect(logged).toEqual([]);
});
