// An index as it lies on disk.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";

/** The folder of the one index in `indexDir`, if there is any. */
export function indexIn(indexDir) {
  const name = fs.readdirSync(indexDir).find((entry) => /^xun-[0-9a-f]{16}$/.test(entry));
  return name && path.join(indexDir, name);
}

/** The names of the segment files that the manifest lists. */
export function committedIn(indexDir) {
  const manifest = path.join(indexIn(indexDir) ?? indexDir, "manifest");
  if (!fs.existsSync(manifest)) return [];
  return JSON.parse(fs.readFileSync(manifest, "utf8").split("\n")[1]).segments.map(({ id }) => `${id}.seg`);
}

export function assertNoOrphans(indexDir) {
  const names = fs.readdirSync(indexIn(indexDir)).filter((name) => name !== "checkpoint");
  assert.deepEqual(names.sort(), [...committedIn(indexDir), "manifest"].sort());
}
