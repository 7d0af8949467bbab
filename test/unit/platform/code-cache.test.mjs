import fs from "node:fs";
import path from "node:path";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { CodeCache } from "../../../server/platform/code-cache.ts";
import { tempFolder } from "../../support/fixtures.mjs";

const SOURCE = Buffer.from("first()");
const CODE = Buffer.from("bytecode");
let folder;

beforeEach(() => {
  const { root } = tempFolder();
  vi.stubEnv("XDG_CACHE_HOME", root);
  folder = path.join(root, "xun-search/code");
});
afterEach(() => vi.unstubAllEnvs());

function save() {
  const cache = new CodeCache("main", SOURCE);
  cache.write(() => CODE);
  return { cache, file: path.join(folder, fs.readdirSync(folder)[0]) };
}

test("gives back the code of the same source, and not of another of its length", () => {
  const { cache, file } = save();
  expect(cache.read()).toEqual({ data: CODE, isDue: false });
  expect(new CodeCache("main", Buffer.from("other()")).read()).toBeUndefined();
  fs.utimesSync(file, 0, 0);
  expect(cache.read().isDue).toBe(true);
});

test.each([
  ["is empty", (file) => fs.truncateSync(file)],
  ["is cut short", (file) => fs.truncateSync(file, 12)],
  ["has a changed byte", (file) => fs.writeFileSync(file, fs.readFileSync(file).fill(0, 10, 11))],
  ["others may write", (file) => fs.chmodSync(file, 0o666)],
])("passes over a file that %s, and replaces it", (_, spoil) => {
  const { cache, file } = save();
  spoil(file);
  expect(cache.read()).toBeUndefined();
  expect(save().cache.read().data).toEqual(CODE);
});

test("does no work where it cannot write", () => {
  fs.writeFileSync(path.dirname(folder), "");
  const serialize = vi.fn();
  const cache = new CodeCache("main", SOURCE);
  cache.write(serialize);
  expect(serialize).not.toHaveBeenCalled();
  expect(cache.read()).toBeUndefined();
});

test("keeps the 32 newest files, and any that is not its own", () => {
  const { file: oldest } = save();
  const foreign = path.join(folder, "notes.txt");
  fs.writeFileSync(foreign, "");
  for (const file of [oldest, foreign]) fs.utimesSync(file, 0, 0);
  for (let build = 0; build < 32; build++) new CodeCache("main", Buffer.of(build)).write(() => CODE);
  expect([oldest, foreign].map(fs.existsSync)).toEqual([false, true]);
  expect(fs.readdirSync(folder)).toHaveLength(33);
});
