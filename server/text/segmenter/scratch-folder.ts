// jieba reads its dictionary from a folder that lasts only for the load. A kill at the wrong moment leaves one behind.
import { randomUUID } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { errorCode } from "../../platform/errors";

const NAME = /^xun-jieba-(\d+)-[0-9a-f-]{36}$/;

export function newScratchPath(): string {
  return path.resolve(os.tmpdir(), `xun-jieba-${process.pid}-${randomUUID()}`);
}

/** Removes those whose process has ended. */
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
