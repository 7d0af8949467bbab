import { homedir } from "node:os";
import { errorMessage } from "../../platform/errors";
import { compileGlob, type PathTest } from "../../query/globs";
import {
  type GlobFolder,
  globsWithin,
  isWindowsFolder,
  interpretAsSeparators,
} from "../../query/typed-globs";

/** Globs as VS Code reads files.exclude: from the workspace folder, so that "*.log" is the top level alone. */
export class ExcludeGlobs {
  /** Why globs are left unused. One that is bad must not keep the folder from being searched. */
  readonly warnings: string[] = [];
  private readonly tests: { glob: string; matches: PathTest }[] = [];

  constructor(folder: GlobFolder, globs: readonly string[]) {
    for (const glob of globs) {
      try {
        for (const matches of compileExclude(folder, glob.trim())) this.tests.push({ glob, matches });
      } catch (error) {
        this.warnings.push(`An exclude setting is not applied. ${errorMessage(error)}`);
      }
    }
  }

  firstMatch(path: string): string | undefined {
    return this.tests.find(({ matches }) => matches(path))?.glob;
  }
}

function compileExclude(folder: GlobFolder, typed: string): PathTest[] {
  const relative = interpretAsSeparators(typed.replace(/^\\(?=\*)/, ""));
  // The folder that is opened is searched, even if the settings exclude it from a wider workspace.
  const absolute = globsWithin(folder, typed, homedir()).filter((glob) => glob !== "/**");
  return [
    ...relative.flatMap((glob) => compileAnchored(glob, false)),
    ...absolute.flatMap((glob) => compileAnchored(glob, isWindowsFolder(folder))),
  ];
}

function compileAnchored(glob: string, ignoresCase: boolean): PathTest[] {
  // "a/**" takes the folder itself too, which then is neither listed nor watched.
  const body = glob.replace(/^(\.?\/)+|(\/\*\*)?\/*$/g, "");
  return body === "" ? [] : [compileGlob(`/${body}`, ignoresCase, true)];
}
