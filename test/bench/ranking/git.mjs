// Reads a repository's last commit and its history. The work tree plays no part, so a bare repository serves as well.
import fs from "node:fs";
import path from "node:path";
import { readOutput } from "./programs.mjs";

const GIT = { command: "git", title: "Git" };
const FILES_PER_READ = 2000;

/** Undefined unless the folder itself is a checkout or a bare repository. Git would also accept any folder in one. */
export function findGitDir(folder) {
  const has = (name) => fs.existsSync(path.join(folder, name));
  if (has(".git")) return path.join(folder, ".git");
  return has("HEAD") && has("objects") ? folder : undefined;
}

function runGit(gitDir, args, input) {
  // A partial clone would otherwise download the files that it lacks.
  const env = { ...process.env, GIT_NO_LAZY_FETCH: "1" };
  return readOutput(GIT, ["--git-dir", gitDir, ...args], { input, env });
}

/** Yields the regular files of HEAD whose path is accepted, as `{ file, content }`. */
export function* readFiles(gitDir, accepts) {
  if (runGit(gitDir, ["rev-list", "--max-count=1", "--ignore-missing", "HEAD", "--"]).length === 0)
    throw new Error("it has no commits.");
  const listing = runGit(gitDir, ["ls-tree", "-r", "-z", "HEAD"]).toString();
  const entries = Array.from(listing.matchAll(/(\d+) \w+ (\w+)\t([^\0]+)\0/g))
    .filter(([, mode, , file]) => mode.startsWith("100") && accepts(file))
    .map(([, , id, file]) => ({ id, file }));
  while (entries.length > 0) {
    const batch = entries.splice(0, FILES_PER_READ);
    const output = runGit(gitDir, ["cat-file", "--batch"], batch.map(({ id }) => `${id}\n`).join(""));
    // Each answer is "ID blob SIZE\nCONTENT\n", or "ID missing\n".
    let offset = 0;
    for (const { file } of batch) {
      const start = output.indexOf("\n", offset) + 1;
      const size = output.toString("latin1", offset, start - 1).split(" ")[2];
      offset = size === undefined ? start : start + Number(size) + 1;
      if (size !== undefined) yield { file, content: output.subarray(start, offset - 1) };
    }
  }
}

/** The last `count` commits that are not merges, as `{ subject, files }`. */
export function readCommits(gitDir, count) {
  const settings = ["-c", "core.quotePath=false", "-c", "log.showSignature=false"];
  const args = ["log", `--max-count=${count}`, "--no-merges", "--no-renames", "--name-only"];
  const log = runGit(gitDir, [...settings, ...args, "--format=%x00%s", "HEAD", "--"]).toString();
  return log
    .split("\0")
    .slice(1)
    .map((entry) => {
      const [subject, ...files] = entry.split("\n");
      return { subject, files: files.filter(Boolean) };
    });
}
