// Ways to make an index folder unwritable. Each gives the server's options, the cause that it should name, and `mend`.
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { onTestFinished } from "vitest";
import { OBEYING_MODES } from "./fixtures.mjs";

/** False where the user may not mount, in which case the nearest fault that anyone can cause stands in. */
function mountTmpfs(folder, options) {
  if (spawnSync("mount", ["-t", "tmpfs", "-o", options, "tmpfs", folder]).status !== 0) return false;
  onTestFinished(() => void execFileSync("umount", ["--lazy", folder]));
  return true;
}

function fullDisk(indexDir) {
  if (!mountTmpfs(indexDir, "size=1m")) return limitedFileSize();
  const filler = path.join(indexDir, "filler");
  fs.writeFileSync(filler, Buffer.alloc(2 ** 20 - 8192));
  return { cause: "the disk is full", mend: () => fs.rmSync(filler) };
}

function limitedFileSize() {
  return {
    options: { launcher: ["prlimit", "--fsize=4096:"] },
    cause: "limit on a file's size",
    mend: ({ pid }) => execFileSync("prlimit", [`--pid=${pid}`, "--fsize=unlimited:"]),
  };
}

function readOnlyDisk(indexDir) {
  if (!mountTmpfs(indexDir, "ro,size=4m")) return readOnlyFolder(indexDir);
  return {
    cause: "the disk is read-only",
    mend: () => execFileSync("mount", ["-o", "remount,rw", indexDir]),
  };
}

function readOnlyFolder(indexDir) {
  fs.chmodSync(indexDir, 0o500);
  return { options: OBEYING_MODES, cause: "permission is denied", mend: () => fs.chmodSync(indexDir, 0o700) };
}

function fileForFolder(indexDir) {
  fs.rmdirSync(indexDir);
  fs.writeFileSync(indexDir, "");
  return { cause: "a file stands where a folder should be", mend: () => fs.rmSync(indexDir) };
}

export const BAD_DISKS = { fullDisk, limitedFileSize, readOnlyDisk, readOnlyFolder, fileForFolder };
