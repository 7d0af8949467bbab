import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { writeFiles } from "../editor/harness/files.cjs";

/**
 * `xun` must cut as jieba does, and say nothing about it: by the package's trie, and without that by the process that
 * a language server uses. To Intl.Segmenter, 防火 is a word in both files.
 */
export function assertCutsByJieba([program, ...args], folder) {
  const cwd = writeFiles(path.join(folder, "text"), { "part.txt": "数据库防火墙", "word.txt": "森林防火" });
  const assertCuts = () => {
    const { status, stdout, stderr } = spawnSync(program, [...args, "search", "-l", "-w", "防火"], {
      cwd,
      env: { ...process.env, XDG_CACHE_HOME: path.join(folder, "cache") },
      encoding: "utf8",
    });
    assert.deepEqual([status, stdout, stderr], [0, "word.txt\n", ""]);
  };
  assertCuts();
  const trie = path.join(path.dirname(fs.realpathSync(args[0] ?? program)), "jieba.trie");
  fs.renameSync(trie, `${trie}.hidden`);
  assertCuts();
  fs.renameSync(`${trie}.hidden`, trie);
}
