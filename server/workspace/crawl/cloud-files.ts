// OneDrive, iCloud and their like leave a placeholder for a file that they keep only in the cloud, and reading it
// downloads the file. All that Node shows of one is that it has a size and takes no room, which is also true of
// tiny, compressed and sparse files and of whole network disks. So that is only a reason to ask the system.
import { spawnSync } from "node:child_process";
import { basename, dirname, join } from "node:path";

export const CLOUD_ONLY_REASON = "kept only in the cloud (xun.indexCloudFiles)";

/** NTFS keeps a tiny file within its record, where one of less than a block shows as taking no room. */
const BLOCK_BYTES = 512;
const TIMEOUT_MS = 10_000;

interface ListCommand {
  program: string;
  args: string[];
  encoding: BufferEncoding;
  separator: string;
}

/** Commands that list the placeholders in the current folder. No name is passed to them, so none needs quoting. */
const LIST_COMMANDS: Partial<Record<NodeJS.Platform, ListCommand>> = {
  win32: {
    program: join(process.env.SystemRoot ?? "C:\\Windows", "System32", "cmd.exe"),
    args: ["/d", "/u", "/c", "dir", "/b", "/a:o"],
    encoding: "utf16le",
    separator: "\r\n",
  },
  darwin: {
    program: "/usr/bin/find",
    args: [".", "-maxdepth", "1", "-flags", "+dataless", "-print0"],
    encoding: "utf8",
    separator: "\0",
  },
};

/** Tells placeholders from other files during one crawl. Where the system does not say, a file is not one. */
export class PlaceholderDetector {
  private listed?: { folder: string; names: ReadonlySet<string> };

  /** Tiny files are worth asking about only once the tree is known to hold placeholders. */
  constructor(private readonly tree: { hasPlaceholders: boolean }) {}

  /** Of a file that takes no room. */
  isPlaceholder(realPath: string, size: number): boolean {
    const command = LIST_COMMANDS[process.platform];
    if (!command || size === 0) return false;
    if (process.platform === "win32" && size < BLOCK_BYTES && !this.tree.hasPlaceholders) return false;
    const folder = dirname(realPath);
    if (this.listed?.folder !== folder) this.listed = { folder, names: listPlaceholders(command, folder) };
    const isListed = this.listed.names.has(basename(realPath));
    this.tree.hasPlaceholders ||= isListed;
    return isListed;
  }
}

function listPlaceholders({ program, args, encoding, separator }: ListCommand, folder: string): Set<string> {
  const { status, stdout } = spawnSync(program, args, {
    cwd: folder,
    timeout: TIMEOUT_MS,
    maxBuffer: Infinity,
    windowsHide: true,
  });
  const paths = status === 0 ? stdout.toString(encoding).split(separator) : [];
  return new Set(paths.map((path) => basename(path)));
}
