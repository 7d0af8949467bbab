import { isAbsolute } from "node:path";
import { relativePathIn } from "../../files/paths";
import { messageOf } from "../../log";
import { compileGlob, type PathTest } from "../../query/globs";

/** Globs as VS Code reads files.exclude: from the workspace folder, so that "*.log" is the top level alone. */
export class ExcludeGlobs {
  /** Why globs are left unused. One that is bad must not keep the folder from being searched. */
  readonly faults: string[] = [];
  private readonly tests: { glob: string; matches: PathTest }[] = [];

  constructor(root: string, globs: readonly string[]) {
    for (const glob of globs) {
      const body = fromRoot(root, glob.trim());
      try {
        if (body !== "") this.tests.push({ glob, matches: compileGlob(`/${body}`, false, true) });
      } catch (error) {
        this.faults.push(`An exclude setting is not applied. ${messageOf(error)}`);
      }
    }
  }

  firstMatch(path: string): string | undefined {
    return this.tests.find(({ matches }) => matches(path))?.glob;
  }
}

function fromRoot(root: string, glob: string): string {
  const relative = (isAbsolute(glob) ? relativePathIn(root, glob) : undefined) ?? glob;
  // "a/**" takes the folder itself too, which then is neither listed nor watched.
  return relative.replaceAll("\\", "/").replace(/^(\.?\/)+|(\/\*\*)?\/*$/g, "");
}
