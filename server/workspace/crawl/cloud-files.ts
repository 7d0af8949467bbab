// OneDrive, iCloud and similar services leave a placeholder for a file that is stored only in the cloud, and
// reading the placeholder downloads the file. Node shows only that it has a size but no allocated blocks.
// That is also true of tiny, compressed and sparse files and of some network disks, so the operating system
// is asked to confirm.
import { spawnSync } from "node:child_process";
import { basename, dirname, join } from "node:path";

export const CLOUD_ONLY_REASON = "kept only in the cloud (xun.indexCloudFiles)";

/** NTFS stores a tiny file inside its file record, so a file smaller than this also shows no allocated blocks. */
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

/** Detects placeholders during one crawl. If the system gives no answer, a file counts as ordinary. */
export class PlaceholderDetector {
  private listed?: { folder: string; names: ReadonlySet<string> };

  /** On Windows, tiny files are checked only once the tree is known to have placeholders. */
  constructor(private readonly tree: { hasPlaceholders: boolean }) {}

  /** Call only for a file with no allocated blocks. */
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
