import picomatch from "picomatch";
import { InputError, errorMessage } from "../platform/errors";

export type PathTest = (path: string) => boolean;

/** Each star multiplies the time that a glob can take, and globs run on the thread that answers searches. */
const MAX_STARS = 8;
const NOT_ASCII = /[\x80-\uffff]/;
const ANCHOR = /^\.?\//;
const EXTENSION = /^\*\.\w+$/;
const WHOLE_FOLDER = /^\.?\/((?:[^*?[{\\]|\\.)+\/)\*\*$/s;

export function isGlob(pattern: string): boolean {
  return /[*?[{]/.test(pattern);
}

export function escapeGlob(text: string): string {
  return text.replace(/[*?[\]{}\\]/g, "\\$&");
}

/** Whether a path matches one of the globs of an include or exclude list, or lies in a folder that does. */
export function compileGlobs(globs: string[]): PathTest {
  const tests = globs
    .map((glob) => glob.trim())
    .filter((glob) => glob !== "")
    // In the editor's search box, ".ts" is short for "*.ts".
    .map((glob) =>
      compileGlob(/^\.[^./]/.test(glob) && !glob.includes("/") ? `*${glob}` : glob, false, true),
    );
  return (path) => tests.some((test) => test(path));
}

/** Whether the name at a path's end matches one of the globs. */
export function compileNameGlobs(globs: string[]): PathTest {
  // A list of file types has hundreds of plain extensions, which one look-up tests.
  const extensions = new Set(globs.filter((glob) => EXTENSION.test(glob)).map((glob) => glob.slice(1)));
  const tests = globs.filter((glob) => !EXTENSION.test(glob)).map((glob) => compileGlob(glob, false));
  return (path) => {
    const name = path.slice(path.lastIndexOf("/") + 1);
    return extensions.has(name.slice(name.lastIndexOf("."))) || tests.some((test) => test(name));
  };
}

/**
 * As in .gitignore, a glob with a slash before its end starts at the top and any other matches at every depth.
 * A folder that matches covers its contents; but `src/*` stops at one level unless `alwaysCovers`.
 */
export function compileGlob(written: string, ignoreCase: boolean, alwaysCovers = false): PathTest {
  const glob = written.normalize();
  const folder = WHOLE_FOLDER.exec(glob)?.[1].replace(/\\(.)/gs, "$1");
  const source =
    folder === undefined ? globToRegexSource(glob, alwaysCovers) : `^${folder.replace(/[^\w]/g, escapeUnit)}`;
  const pattern = new RegExp(source, ignoreCase ? "is" : "s");
  return (path) => pattern.test(path) || (NOT_ASCII.test(path) && pattern.test(path.normalize()));
}

function escapeUnit(unit: string): string {
  return `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

function globToRegexSource(glob: string, alwaysCovers: boolean): string {
  const body = glob
    .replace(ANCHOR, "")
    // A brace that nothing closes is half typed, or part of a name.
    .replace(/(?<!\\)\{(?![^]*\})/g, "\\{")
    .replace(/\/+$/, "")
    .replace(/(?:\*\*\/)+/g, "**/")
    .replace(/(?<!\\)\*[*?]*\?\**/g, (run) => `${run.replaceAll("*", "")}*`)
    // These mean something to picomatch and nothing to ripgrep or the editor, and folders are named "(auth)".
    .replace(/\\.|[()|"!@+]/gs, (found, at: number, all: string) =>
      found.length > 1 || all[at - 1] === "[" ? found : `\\${found}`,
    );
  if (body === "" || body === ".") return "";
  if (body.split(",").some((choice) => (choice.match(/\*+/g)?.length ?? 0) > MAX_STARS)) {
    throw new InputError(`The glob ${glob} has too many stars: the limit is ${MAX_STARS}.`);
  }
  const isAnchored = ANCHOR.test(glob) || body.includes("/");
  const covers = alwaysCovers || !isAnchored || !/(?:^|\/)\*$/.test(body);
  const end = glob.endsWith("/") ? "/" : covers ? "(?:/|$)" : "$";
  try {
    const options: picomatch.PicomatchOptions & { maxLength: number } = {
      maxLength: 65_536,
      dot: true,
      posix: true,
      nonegate: true,
      fastpaths: false,
      strictSlashes: true,
      windows: false,
    };
    return new RegExp(`${isAnchored ? "^" : "(?:^|/)"}(?:${picomatch.parse(body, options).output})${end}`)
      .source;
  } catch (error) {
    throw new InputError(`The glob ${glob} cannot be used: ${errorMessage(error).split(": ").at(-1) ?? ""}.`);
  }
}
