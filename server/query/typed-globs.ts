// Globs as people type them: with either slash, or as a path on disk. Each becomes one or more plain globs, its
// interpretations, and matches what any of them does.
import { posix } from "node:path";
import { compileGlob, escapeGlob, isGlob } from "./globs";

/** A workspace folder's path, and the same with no link in it. */
export interface GlobFolder {
  root: string;
  realRoot: string;
}

/** A pair of escaped brackets or braces, a class, or a run of backslashes. */
const BACKSLASH_USES = /(\\*)(\\\[[^\\/\]]*\\\]|\\\{[^\\/}]*\\\})|\[(?:[^\\/\]]|\\\W)+\]|\\+/g;
/** What formatFacetFilter writes, which must match one folder alone. */
const ESCAPED_TOP_FOLDER = /^\/(?:[^\\/]|\\[*?[\]{}\\])+\/\*\*$/;
const WINDOWS_PATH = /^(?:\/?[a-z]:(?:[\\/]|$)|\\\\[^\\/]+[\\/])/i;
const FROM_HOME = /^~(?:[\\/]|$)/;
const FROM_PARENT = /^(?:\.[\\/])?\.\.(?:[\\/]|$)/;

/** A backslash can be Windows' separator or an escape, and in `a\*.ts` it can be both. */
export function interpretGlob(typed: string): string[] {
  if (!typed.includes("\\") || ESCAPED_TOP_FOLDER.test(typed)) return [typed];
  const escapesOnlySymbols = /^(?:[^\\]|\\[ -/:-@[-`{-~])*$/.test(typed);
  return keepCompilable([...(escapesOnlySymbols ? [typed] : []), ...interpretAsSeparators(typed)]);
}

/** The interpretations in which a backslash separates wherever it can. */
export function interpretAsSeparators(typed: string): string[] {
  // In pages\[id\].tsx the first backslash may do both jobs.
  const interpretations = ["", "/"].map((beforePair) =>
    typed.replace(BACKSLASH_USES, (found, lead: string | undefined, pair: string | undefined, at: number) => {
      const startsName = at === 0 || "/{,".includes(typed[at - 1]);
      if (pair !== undefined) return (lead ? "/" : startsName ? "" : beforePair) + pair;
      if (found.startsWith("[")) return found;
      const escapable = startsName ? /[*?[\]{}()!#,]/ : /[\]}),]/;
      return found === "\\" && escapable.test(typed.charAt(at + 1)) ? found : "/";
    }),
  );
  return keepCompilable(interpretations);
}

/** A glob is refused only if it has no interpretation that compiles. */
function keepCompilable(interpretations: string[]): string[] {
  const distinct = [...new Set(interpretations)];
  if (distinct.length === 1) return distinct;
  const compilable = distinct.filter((glob) => {
    try {
      compileGlob(glob, false);
      return true;
    } catch {
      return false;
    }
  });
  return compilable.length > 0 ? compilable : distinct;
}

/** Whether a glob starts at a drive, a share, the home or a parent folder. One that starts with "/" may as well. */
export function startsOutside(typed: string): boolean {
  return WINDOWS_PATH.test(typed) || FROM_HOME.test(typed) || FROM_PARENT.test(typed);
}

export function describeOutsideGlob(typed: string): string {
  return `${typed} is outside the folders that are searched, so it matches nothing.`;
}

export function isWindowsFolder({ root }: GlobFolder): boolean {
  return WINDOWS_PATH.test(root);
}

/**
 * What a glob names in a folder if it is read as a path on disk, as globs that start with "/" for the folder's top.
 * None if it is no such path, or leads elsewhere.
 *
 * "/tmp" and "~" may well be names within a folder that lies in /tmp or the home. They stand for all of it only
 * with `takesBareNames`.
 */
export function globsWithin(
  folder: GlobFolder,
  typed: string,
  home: string,
  takesBareNames = false,
): string[] {
  if (!startsOutside(typed) && !typed.startsWith("/")) return [];
  if (typed === "~" && !takesBareNames) return [];
  const ignoresCase = isWindowsFolder(folder);
  const globs = [...new Set([folder.root, folder.realRoot])].flatMap((root) =>
    interpretAsAbsolute(typed, root, home)
      .map(splitPath)
      .filter((names) => startsOutside(typed) || isMeantAsAbsolute(names, splitPath(root), takesBareNames))
      .flatMap((names) =>
        findRemainders(names, splitPath(ignoresCase ? toForwardSlashes(root) : root), ignoresCase),
      )
      .map((names) => `/${names.join("/") || "**"}`),
  );
  // A pasted path's brackets are its own, as in app/[...slug].
  const literal = globs.filter((glob) => /^[^*\\]*[[{][^*\\]*$/.test(glob)).map(escapeGlob);
  return [...new Set([...globs, ...literal])];
}

function interpretAsAbsolute(typed: string, root: string, home: string): string[] {
  const asGlob = (path: string): string =>
    escapeGlob(WINDOWS_PATH.test(path) ? toForwardSlashes(path) : path);
  // Windows' prefix for long paths names the same place.
  const plain = typed.replace(/^\\\\\?\\(UNC\\)?/i, (_, share?: string) => (share ? "\\\\" : ""));
  const lead = plain.startsWith("\\\\") ? "/" : "";
  return interpretAsSeparators(plain).map((interpretation) => {
    if (FROM_HOME.test(interpretation)) return asGlob(home) + interpretation.slice(1);
    if (FROM_PARENT.test(interpretation)) return `${asGlob(root)}/${interpretation}`;
    return lead + interpretation.replace(/^\/(?=[a-z]:)/i, "");
  });
}

function toForwardSlashes(windowsPath: string): string {
  return windowsPath.replaceAll("\\", "/");
}

/** The first is the drive, or "/" for a share, or "" for the top of the disk. */
function splitPath(absolute: string): string[] {
  const [first, ...rest] = absolute.split("/");
  const names = posix.normalize(`/${rest.join("/")}`).split("/");
  return [absolute.startsWith("//") ? "/" : first, ...names.filter((name) => name !== "")];
}

/** A leading slash means the workspace folder's top. It also means the disk's top if enough of a real path follows. */
function isMeantAsAbsolute(
  [, first = "*", ...rest]: string[],
  root: string[],
  takesBareNames: boolean,
): boolean {
  if (/[*?]/.test(first)) return false;
  if (takesBareNames || !/[*?]/.test(rest.at(0) ?? "*")) return true;
  return root.length === 2 && rest.some((name) => /[^*]/.test(name));
}

/** Each way in which the start of a glob can match a folder's path leaves a remainder to match inside it. */
function findRemainders(glob: string[], folder: string[], ignoresCase: boolean): string[][] {
  let positions = new Set([0]);
  for (const name of folder) {
    const next = new Set<number>();
    // The loop also visits what it adds: "**" may stand for nothing.
    for (const at of positions) {
      if (at === glob.length) return [[]];
      if (glob[at] === "**") {
        next.add(at);
        positions.add(at + 1);
      } else if (matchesName(glob[at], name, ignoresCase)) next.add(at + 1);
    }
    positions = next;
  }
  return Array.from(positions, (at) => glob.slice(at));
}

function matchesName(glob: string, name: string, ignoresCase: boolean): boolean {
  const normalize = (text: string): string => (ignoresCase ? text.toLowerCase() : text).normalize();
  if (normalize(glob.replace(/\\(.)/gs, "$1")) === normalize(name)) return true;
  return isGlob(glob) && compileGlob(`/${glob}`, ignoresCase)(name);
}
