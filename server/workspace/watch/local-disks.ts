// A watch reports what this machine's kernel does to a disk. On a network share, a FUSE mount or a folder shared with
// a virtual machine, files also change by other means, and no event tells of that.
import { realpathSync, statfsSync } from "node:fs";
import { dirname, parse } from "node:path";
import { toFsPath } from "../../platform/paths";
import type { FolderTree } from "../crawl/folder-tree";
import { tryLstat } from "../disk";

/** Linux's magic numbers, from statfs(2). A file system that is not listed costs a crawl, but no wrong answer. */
const LOCAL_LINUX_TYPES = new Set(
  Object.values({
    bcachefs: 0xca451a4e,
    btrfs: 0x9123683e,
    ecryptfs: 0xf15f,
    exfat: 0x2011bab0,
    ext: 0xef53,
    f2fs: 0xf2f52010,
    fat: 0x4d44,
    ntfs3: 0x7366746e,
    overlay: 0x794c7630,
    tmpfs: 0x01021994,
    xfs: 0x58465342,
    zfs: 0x2fc12fc1,
  }),
);

/** Whether all of the tree's files lie on disks that only this machine changes. */
export function isOnLocalDisks(tree: FolderTree): boolean {
  const folderByDevice = new Map<number | undefined, string>();
  for (const { device, realPath } of tree.folders.values()) folderByDevice.set(device, realPath);
  for (const file of tree.linkedFiles.keys()) folderByDevice.set(tryLstat(file)?.dev, dirname(file));
  return [...folderByDevice.values()].every(isLocal);
}

function isLocal(realPath: string): boolean {
  try {
    // A mapped drive resolves to its share.
    if (process.platform === "win32") return !realpathSync.native(parse(realPath).root).startsWith("\\\\");
    const { type } = statfsSync(toFsPath(realPath));
    // macOS numbers its file systems as it loads them, so the only one known is that of the system's disk.
    return process.platform === "darwin" ? type === statfsSync("/").type : LOCAL_LINUX_TYPES.has(type);
  } catch {
    return false;
  }
}
