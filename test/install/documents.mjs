import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import path from "node:path";
import { makePdf } from "../support/documents.mjs";
import { writeFiles } from "../editor/harness/files.cjs";

/** The PDF's text can be read only through a character map, which is a file of its own in the package. */
export function assertReadsPdf([program, ...args], folder) {
  const cwd = writeFiles(path.join(folder, "text"), { "spec.pdf": makePdf([["数据库连接池"]]) });
  const { status, stdout, stderr } = spawnSync(program, [...args, "search", "-l", "连接池"], {
    cwd,
    env: { ...process.env, XDG_CACHE_HOME: path.join(folder, "cache") },
    encoding: "utf8",
  });
  assert.deepEqual([status, stdout, stderr], [0, "spec.pdf\n", ""]);
}
