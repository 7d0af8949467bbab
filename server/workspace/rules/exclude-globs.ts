import { isAbsolute } from "node:path";
import picomatch from "picomatch";
import { relativePathIn } from "../../files/paths";

const OPTIONS = { dot: true, nonegate: true, noextglob: true, posix: true, windows: false };

/**
 * Compiles globs as VS Code reads files.exclude: against the whole path from the workspace folder, so that
 * "*.log" is the top level alone. The result gives the first glob that matches a path.
 */
export function compileExcludes(
  root: string,
  globs: readonly string[],
): (path: string) => string | undefined {
  const compiled = globs.flatMap((glob) => {
    const pattern = toPicomatch(root, glob);
    return pattern === "" ? [] : [{ glob, regex: picomatch.makeRe(pattern, { ...OPTIONS, flags: "s" }) }];
  });
  return (path) => compiled.find(({ regex }) => regex.test(path))?.glob;
}

function toPicomatch(root: string, glob: string): string {
  const trimmed = glob.trim();
  const relative = (isAbsolute(trimmed) ? relativePathIn(root, trimmed) : undefined) ?? trimmed;
  return (
    relative
      .replaceAll("\\", "/")
      .replace(/^(\.?\/)+|\/+$/g, "")
      // Plain text to VS Code, as in "app/(auth)", but syntax to picomatch.
      .replace(/[()|+"]/g, "\\$&")
  );
}
