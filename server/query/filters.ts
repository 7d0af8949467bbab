import { detectLanguage } from "../documents/languages";
import { fold } from "../text/fold";
import { compileGlob, type PathTest } from "./globs";
import type { FileMetadata, Filter } from "./syntax";

export function compileFilter(filter: Filter): (file: FileMetadata) => boolean {
  switch (filter.field) {
    case "path": {
      const { pattern, isGlob, root } = filter;
      const test = root === undefined ? compilePattern(pattern, isGlob) : compileGlob(pattern, true);
      return (file) => (root === undefined || file.root === root) && test(file.path);
    }
    case "name": {
      const test = compilePattern(filter.pattern, filter.isGlob);
      return ({ path }) => test(path.slice(path.lastIndexOf("/") + 1));
    }
    case "ext": {
      const ending = `.${filter.value}`;
      return ({ path }) => path.slice(-ending.length).toLowerCase() === ending;
    }
    case "lang":
      return ({ path }) => detectLanguage(path) === filter.value;
    case "repo":
      return ({ repo }) => repo.toLowerCase() === filter.value;
    case "size":
      return ({ size }) => size >= filter.min && size <= filter.max;
    case "modified":
      return ({ modified }) => Math.floor(modified) >= filter.min && Math.floor(modified) <= filter.max;
  }
}

function compilePattern(pattern: string, isGlob: boolean): PathTest {
  if (!isGlob) return compileText(pattern);
  const matchesGlob = compileGlob(pattern, true);
  if (pattern.includes("*")) return matchesGlob;
  // Brackets may be a file's own, as in pages/[id].tsx.
  const holdsText = compileText(pattern);
  return (path) => matchesGlob(path) || holdsText(path);
}

/** A leading slash stands for the start of any folder or file name, and "./" for the start of the path. */
function compileText(pattern: string): PathTest {
  const text = fold(pattern).replaceAll("\\", "/");
  const isAnchored = text.startsWith("./");
  const start = isAnchored ? "^" : text.startsWith("/") ? "(?:^|/)" : "";
  const rest = text.replace(/^\.?\//, "").replace(/[$()*+.?[\]^{|}]/g, "\\$&");
  // A regular expression ignores case without making a copy of each path; only the rare others are folded.
  const found = new RegExp(start + rest.replaceAll("/", String.raw`[/\\]`), "i");
  return (path) => found.test(path) || (/[\x80-\uffff]/.test(path) && found.test(fold(path)));
}
