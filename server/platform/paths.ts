// Converts between the forms of a path: bytes on disk, strings, file: URIs, and what users type.
//
// Relative paths always use "/". A byte of a name that is not valid UTF-8 (a raw byte) is stored in a string
// as a lone surrogate, U+DC80..U+DCFF. No valid UTF-8 decodes to those, so every name survives the round trip.
import { isUtf8 } from "node:buffer";
import { existsSync, realpathSync } from "node:fs";
import os from "node:os";
import nodePath, { type PlatformPath } from "node:path";
import { unescape } from "node:querystring";
import { domainToUnicode, pathToFileURL } from "node:url";

const RAW_BYTE_BASE = 0xdc00;
/** With the u flag, the second half of a surrogate pair does not match. */
const RAW_BYTE = /([\udc80-\udcff])/u;
/** pathToFileURL replaces lone surrogates, and trims control characters from a path's end. */
const LOST_BY_NODE = /[\p{Cc}\udc80-\udcff]/gu;
const NEEDS_NO_ESCAPE = /^\/[\w./-]*$/;
const UNTITLED_SCHEME = /^untitled:/i;

/** The platform-specific operations, which tests replace. */
interface Disk {
  paths: PlatformPath;
  resolveRealPath: (absolutePath: string) => string | undefined;
}

const LOCAL_DISK: Disk = { paths: nodePath, resolveRealPath };

export function pathFromBytes(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  let path = "";
  for (let at = 0; at < bytes.length;) {
    const lead = bytes[at];
    const character = bytes.subarray(at, at + (lead < 0x80 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4));
    const valid = isUtf8(character);
    path += valid ? character.toString() : String.fromCharCode(RAW_BYTE_BASE + lead);
    at += valid ? character.length : 1;
  }
  return path;
}

export function pathToBytes(path: string): Buffer {
  const pieces = path.split(RAW_BYTE);
  return Buffer.concat(
    pieces.map((piece, i) => (i % 2 ? Buffer.of(piece.charCodeAt(0) - RAW_BYTE_BASE) : Buffer.from(piece))),
  );
}

/** Joins a root and a relative path. Raw bytes remain surrogates, so use `toFsPath` for node:fs. */
export function joinPath(root: string, path: string): string {
  if (path === "") return root;
  const { sep } = nodePath;
  return (root.endsWith(sep) ? root : root + sep) + (sep === "/" ? path : path.replaceAll("/", sep));
}

/** The path as node:fs takes it: a Buffer if it has raw bytes. */
export function toFsPath(root: string, path = ""): string | Buffer {
  const absolute = joinPath(root, path);
  return absolute.isWellFormed() ? absolute : pathToBytes(absolute);
}

/** The path with every link resolved, as spelled on disk; undefined if it cannot be resolved. */
export function resolveRealPath(absolutePath: string): string | undefined {
  try {
    const real = pathFromBytes(realpathSync.native(toFsPath(absolutePath), "buffer"));
    return real.startsWith("\\\\") && !existsSync(real) ? toMappedDrivePath(absolutePath, real) : real;
  } catch {
    return undefined;
  }
}

/**
 * Windows resolves a mapped drive to its share, and VS Code's Node refuses a share whose host the user has not
 * allowed. The drive's letter still works.
 */
function toMappedDrivePath(given: string, real: string): string {
  const drive = nodePath.parse(given).root.toUpperCase();
  if (!/^[A-Z]:\\$/.test(drive)) return real;
  const rest = nodePath.relative(realpathSync.native(drive), real);
  return nodePath.isAbsolute(rest) || rest.split("\\")[0] === ".." ? real : drive + rest;
}

/**
 * The path relative to root: "" for the root itself, undefined if it is outside. If the disk ignores case or
 * Unicode normalisation, any spelling is accepted and the one on disk, which is the one indexed, is returned.
 */
export function toRelativePath(root: string, absolutePath: string, disk = LOCAL_DISK): string | undefined {
  const { paths } = disk;
  const splitNames = (path: string): string[] => paths.resolve(path).split(paths.sep).filter(Boolean);
  const depth = splitNames(root).length;
  const names = splitNames(absolutePath);
  const tail = names.slice(depth);
  const head = paths.resolve(absolutePath, ...tail.map(() => ".."));
  if (!isSameFolder(paths.resolve(root), head, disk)) return undefined;
  if (tail.length === 0) return "";
  const asGiven = tail.join("/");
  const onDisk = splitNames(disk.resolveRealPath(absolutePath) ?? absolutePath)
    .slice(-tail.length)
    .join("/");
  const throughLink = disk.resolveRealPath(paths.join(root, onDisk)) !== disk.resolveRealPath(absolutePath);
  return equalsLoosely(asGiven, onDisk) && !throughLink ? onDisk : asGiven;
}

function isSameFolder(a: string, b: string, disk: Disk): boolean {
  if (a === b) return true;
  if (!equalsLoosely(a, b)) return false;
  if (disk.paths.sep === "\\") return true;
  const real = disk.resolveRealPath(a);
  return real !== undefined && real === disk.resolveRealPath(b);
}

function equalsLoosely(a: string, b: string): boolean {
  return a.normalize().toLowerCase() === b.normalize().toLowerCase();
}

export function pathToUri(root: string, path: string): string {
  const absolute = joinPath(root, path);
  if (NEEDS_NO_ESCAPE.test(absolute)) return `file://${absolute}`;
  // A name cannot contain NUL, so NUL stands in for "%" while the path passes through Node's encoder.
  const marked = absolute.replace(LOST_BY_NODE, (character) =>
    pathToBytes(character).toString("hex").toUpperCase().replace(/../g, "\0$&"),
  );
  return pathToFileURL(marked).href.replaceAll("%00", "%");
}

/** The path that a file: URI names; undefined for any other URI. */
export function uriToPath(uri: string, { paths }: Disk = LOCAL_DISK): string | undefined {
  if (!/^file:/i.test(uri) || !URL.canParse(uri)) return undefined;
  const { hostname, pathname } = new URL(uri);
  const binary = pathname.replace(/%([\da-f]{2})/gi, (_, hex: string) =>
    String.fromCharCode(parseInt(hex, 16)),
  );
  const path = pathFromBytes(Buffer.from(binary, "latin1"));
  if (path.includes("\0")) return undefined;
  if (paths.sep === "/") return hostname === "" ? paths.resolve(path) : undefined;
  if (hostname !== "") return paths.resolve(`//${domainToUnicode(hostname)}${path}`);
  // VS Code lower-cases the drive letter and Node keeps it as given. Upper-case it, so a folder has one spelling.
  return /^\/[a-z]:/i.test(path) ? paths.resolve(`${path[1].toUpperCase()}:/${path.slice(3)}`) : undefined;
}

/** Whether the URI is that of an editor's document that has no file yet. */
export function isUntitledUri(uri: string): boolean {
  return UNTITLED_SCHEME.test(uri);
}

/** The name on the editor's tab: "Untitled-1", or "a.txt" for untitled:/some/a.txt. */
export function parseUntitledName(uri: string): string {
  return nodePath.win32.basename(unescape(uri.replace(UNTITLED_SCHEME, "/"))) || "Untitled";
}

/**
 * A key that is equal for all spellings of a file's URI: VS Code writes file:///c%3A/c%2B%2B where Node
 * writes file:///C:/c++. It does not access the disk, so it stays the same when files are created or deleted.
 */
export function uriKey(uri: string): string {
  const path = isUntitledUri(uri) ? unescape(uri).replace(UNTITLED_SCHEME, "untitled:") : uriToPath(uri);
  if (path === undefined) return uri;
  if (process.platform === "darwin") return path.normalize();
  return process.platform === "win32" ? path.toLowerCase() : path;
}

/** Expands a leading "~", which no shell does for a setting, nor cmd.exe for an argument. "./~" is left alone. */
export function expandHome(typed: string): string {
  if (!/^~(?:[\\/]|$)/.test(typed)) return typed;
  // Settings are synced between systems, so after "~\" every backslash is a separator on any system.
  return nodePath.join(
    os.homedir(),
    typed[1] === "\\" ? typed.slice(1).replaceAll("\\", "/") : typed.slice(1),
  );
}

/** Resolves a typed path against a folder, by default the current one, and removes Windows' long-path prefix. */
export function resolveUserPath(typed: string, folder = "."): string {
  return nodePath
    .resolve(folder, expandHome(typed))
    .replace(/^\\\\\?\\(?:(UNC)\\|(?=[a-z]:))/i, (_, share?: string) => (share ? "\\\\" : ""));
}

/** Whether the first two names of a glob such as "/a/b/*.c" exist on disk. One is not enough: /lib often exists. */
export function startsOnDisk(glob: string): boolean {
  const start = /^(?:\/[^/\\]+){2}/.exec(glob);
  return start !== null && existsSync(start[0]);
}
