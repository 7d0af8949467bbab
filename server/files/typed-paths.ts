// Paths as people type them, in a setting or on the command line.
import { existsSync } from "node:fs";
import os from "node:os";
import path from "node:path";

/** No shell expands "~" in a setting, and cmd.exe does not in an argument. "./~" is a folder of that name. */
export function expandHome(typed: string): string {
  if (!/^~(?:[\\/]|$)/.test(typed)) return typed;
  // Settings are synced between systems, so one that starts as on Windows is read so throughout.
  return path.join(os.homedir(), typed[1] === "\\" ? typed.slice(1).replaceAll("\\", "/") : typed.slice(1));
}

/** Absolute, from the current folder, and without the prefix that Windows allows for long paths. */
export function resolveTyped(typed: string): string {
  return path
    .resolve(expandHome(typed))
    .replace(/^\\\\\?\\(?:(UNC)\\|(?=[a-z]:))/i, (_, share?: string) => (share ? "\\\\" : ""));
}

/** Whether the first two names of a glob such as "/a/b/*.c" are a real path. One alone proves nothing: /lib is. */
export function startsOnDisk(glob: string): boolean {
  const start = /^(?:\/[^/\\]+){2}/.exec(glob);
  return start !== null && existsSync(start[0]);
}
