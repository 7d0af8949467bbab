// The temporary folder that nodejieba loads its dictionary from. The parent names it and the child fills it.
// It exists only during the load, but is left behind if both are killed then.
import { randomUUID } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { errorCode } from "../../platform/errors";

const NAME = /^xun-jieba-(\d+)-[0-9a-f-]{36}$/;

export function newScratchPath(): string {
  return path.resolve(os.tmpdir(), `xun-jieba-${process.pid}-${randomUUID()}`);
}

/** Removes the scratch folders of processes that have ended. */
export function removeAbandonedFolders(parent: string): void {
  try {
    for (const name of fs.readdirSync(parent)) {
      const owner = NAME.exec(name)?.[1];
      if (owner && hasEnded(Number(owner)))
        fs.rmSync(path.join(parent, name), { recursive: true, force: true });
    }
  } catch {
    // Another user's folder, which that user's next load removes.
  }
}

function hasEnded(pid: number): boolean {
  try {
    return !process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === "ESRCH";
  }
}
