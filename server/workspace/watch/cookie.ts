// Windows and macOS deliver events some time after the change, but in order. So once the event for a file that was
// just made (a cookie, in Watchman's term) has arrived, so have those of all earlier changes under the same watch.
import { unlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { FolderTree } from "../crawl/folder-tree";
import { tryLstat } from "../disk";

/** Nothing is written among the user's files. */
const COOKIE_FOLDERS = [".git", ".hg", ".svn"];
/** Tools that watch a repository, such as VS Code's git extension, know to pass over names that start so. */
const COOKIE_PREFIX = ".watchman-cookie-xun-";
/** macOS holds events back for up to 50 ms. */
const TIMEOUT_MS = 200;

/** A folder under the root's watch that may take a cookie. */
export function findCookieFolder({ realRoot, foldersByRealPath }: FolderTree): string | undefined {
  return COOKIE_FOLDERS.map((name) => join(realRoot, name)).find(
    (folder) => !foldersByRealPath.has(folder) && tryLstat(folder)?.isDirectory(),
  );
}

export class Cookie {
  readonly name = COOKIE_PREFIX + Math.random().toString(36).slice(2);
  /** False if the cookie could not be written, or its event did not come in time. */
  readonly arrived: Promise<boolean>;
  private resolve?: (hasArrived: boolean) => void;
  private readonly timeout = setTimeout(() => this.settle(false), TIMEOUT_MS);

  constructor(folder: string) {
    this.arrived = new Promise((resolve) => (this.resolve = resolve));
    const path = join(folder, this.name);
    try {
      writeFileSync(path, "", { flag: "wx" });
      // Its event is on the way, and a process that is killed while it waits leaves nothing behind.
      unlinkSync(path);
    } catch {
      this.settle(false);
    }
  }

  settle(hasArrived: boolean): void {
    clearTimeout(this.timeout);
    this.resolve?.(hasArrived);
  }
}
