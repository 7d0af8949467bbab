// Sorts the paths that `search` is given into folders and files. As in ripgrep, a bad one does not stop the others.
import path from "node:path";
import { InputError } from "../platform/errors";
import { expandHome, resolveRealPath } from "../platform/paths";
import { describeFolder, type Folder, resolveFolders, statReadable } from "./folders";
import type { Terminal } from "./output/terminal";

/** In a server these would name the server's own streams. */
const STREAM = /^(?:-$|\/dev\/(?:stdin$|fd\/)|\/proc\/self\/fd\/)/;

export interface SearchPaths {
  folders: Folder[];
  /** The argument that named each file, by the file's absolute path. */
  files: Map<string, string>;
  /** The folders that the files lie in, for printing their paths. */
  parents: Folder[];
  /** A message for each argument that cannot be searched. */
  errors: string[];
}

export function resolveSearchPaths(args: string[], terminal: Terminal): SearchPaths {
  const folderArgs: string[] = [];
  const files = new Map<string, string>();
  const parents = new Map<string, Folder>();
  const errors: string[] = [];
  const realPaths = new Set<string>();
  for (const argument of args) {
    try {
      if (isFolder(argument, terminal)) {
        folderArgs.push(argument);
        continue;
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      errors.push(error.message);
      continue;
    }
    const { dir, base } = path.parse(expandHome(argument));
    const parent = describeFolder(dir || ".", terminal);
    const file = path.join(parent.root, base);
    const realPath = resolveRealPath(file) ?? file;
    if (realPaths.has(realPath)) continue;
    realPaths.add(realPath);
    files.set(file, argument);
    parents.set(parent.root, parent);
  }
  const folders = folderArgs.length > 0 ? resolveFolders(folderArgs, terminal) : [];
  return { folders, files, parents: [...parents.values()], errors };
}

/** Throws unless it is a folder or a regular file. */
function isFolder(argument: string, terminal: Terminal): boolean {
  const kind = path.extname(argument) === "" ? "folder" : "file";
  const stats = STREAM.test(argument) ? undefined : statReadable(argument, kind, terminal);
  if (stats?.isDirectory() || stats?.isFile()) return stats.isDirectory();
  throw new InputError(`${argument} is a stream or a device. Only files and folders can be searched.`);
}
