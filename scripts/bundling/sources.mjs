import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { ROOT } from "../setup/project.mjs";

const SOURCES = ["client", "server", "shared", "package.json", "tsconfig.json"];
const POLL_MILLISECONDS = 250;

/** The files at or beneath `name`, which like theirs is relative to the project. */
export function filesAt(name) {
  const location = path.join(ROOT, name);
  try {
    const stats = fs.statSync(location);
    if (!stats.isDirectory()) return [{ name, stamp: [stats.size, stats.mtimeMs, stats.ctimeMs] }];
    return fs.readdirSync(location).flatMap((child) => filesAt(path.join(name, child)));
  } catch (error) {
    // A checkout or an editor may take away what has just been listed.
    if (error.code === "ENOENT") return [];
    throw error;
  }
}

/**
 * Calls `act` at once, and again whenever the sources differ from what they were when it was last called.
 * It polls, which cannot miss a change as events can, and costs little for a few hundred files.
 */
export async function onSourceChange(act) {
  for (let seen; ; await sleep(POLL_MILLISECONDS)) {
    const stamps = JSON.stringify(SOURCES.flatMap(filesAt));
    if (stamps === seen) continue;
    seen = stamps;
    await act();
  }
}
