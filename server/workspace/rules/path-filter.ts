import { homedir } from "node:os";
import { basename } from "node:path";
import type { FolderSettings } from "../../../shared/settings";
import { isOfficeLockFile } from "../../documents/extraction/detection";
import { errorMessage } from "../../platform/errors";
import { joinPath } from "../../platform/paths";
import { compileGlob, type PathTest } from "../../query/globs";
import {
  type GlobFolder,
  globsWithin,
  isWindowsFolder,
  interpretAsSeparators,
} from "../../query/typed-globs";
import { ESCAPES_FOLDER, isWithin, resolveExisting } from "../disk";
import { IgnoreRules, type RuleOptions } from "./ignore-rules";

/** What to crawl, and under which settings. */
export interface CrawlScope {
  root: string;
  settings: FolderSettings;
  /** Absolute paths that are never crawled: an index inside the workspace, or a nested workspace folder. */
  ownFolders?: string[];
  /** Never follow a link out of the root. Unlike the setting of the same name, this does not affect ignore files. */
  confineLinks?: boolean;
  /** Take the files that ignore files and the exclude settings leave out, and no others. Every folder is then entered. */
  takesIgnored?: boolean;
}

export interface ResolvedPath {
  /** Relative to the root. It may pass through links. */
  path: string;
  /** Absolute, with every link resolved. */
  realPath: string;
}

/** Returns why an entry of one folder is excluded, or undefined if it is not. */
export type EntryFilter = (name: string, isFolder: boolean) => string | undefined;

const GIT_DATA_REASON = "Git's own data is never searched.";
const OTHER_VERSION_CONTROL_FOLDERS = new Set([
  ".svn",
  ".hg",
  ".bzr",
  ".jj",
  ".sl",
  ".pijul",
  "_darcs",
  "CVS",
  "$tf",
]);
const VERSION_CONTROL_REASON = "The data of version control is never searched.";
const LOCK_FILE_REASON = "It is the lock file of an open document.";
const OWN_FOLDER_REASON = "The folder holds Xun's index, or is a workspace folder of its own.";

export function childPath(folder: string, name: string): string {
  return folder === "" ? name : `${folder}/${name}`;
}

/**
 * Combines every rule that excludes a path: .git, Xun's own folders, the exclude settings and ignore files.
 * The crawl, the watcher and `explainPath` all depend on this one filter.
 */
export class PathFilter {
  readonly globs: ExcludeGlobs;
  /** The relative folders in which an ignore file has left something out, and those in which only a setting has. */
  readonly foldersWithIgnored = new Set<string>();
  readonly foldersWithExcluded = new Set<string>();
  private readonly ownFolders: Set<string>;
  private readonly ruleOptions: RuleOptions;

  constructor(
    private readonly scope: CrawlScope,
    private readonly realRoot: string,
    listener: Pick<RuleOptions, "onSource" | "onUnread">,
  ) {
    this.globs = new ExcludeGlobs({ root: scope.root, realRoot }, scope.settings.exclude);
    const { useGlobalIgnoreFiles: useGlobalFile, confineLinks: isConfined } = scope.settings;
    this.ruleOptions = { root: realRoot, useGlobalFile, isConfined, ...listener };
    const ownFolders = (scope.ownFolders ?? []).map(resolveExisting);
    this.ownFolders = new Set(ownFolders.filter((folder) => !isWithin(realRoot, (at) => at === folder)));
  }

  loadInheritedRules(): IgnoreRules {
    if (!this.scope.settings.useIgnoreFiles) return IgnoreRules.NONE;
    return IgnoreRules.loadInheritedRules(this.ruleOptions);
  }

  loadRules({ path, realPath }: ResolvedPath, inherited: IgnoreRules, names: readonly string[]): IgnoreRules {
    if (!this.scope.settings.useIgnoreFiles) return inherited;
    return inherited.withFolderRules(realPath, childPath(path, ""), names, this.ruleOptions);
  }

  forFolder(folder: ResolvedPath & { rules: IgnoreRules }): EntryFilter {
    const { documents } = this.scope.settings;
    const whyIgnored = this.scope.takesIgnored ? undefined : this.createIgnoreFilter(folder);
    return (name, isFolder) => {
      if (name === ".git") return GIT_DATA_REASON;
      if (documents && !isFolder && isOfficeLockFile(name)) return LOCK_FILE_REASON;
      if (isFolder && this.ownFolders.has(joinPath(folder.realPath, name))) return OWN_FOLDER_REASON;
      if (whyIgnored) return whyIgnored(name, isFolder);
      return isFolder && OTHER_VERSION_CONTROL_FOLDERS.has(name) ? VERSION_CONTROL_REASON : undefined;
    };
  }

  /** The part of `forFolder` that users decide: the exclude settings and ignore files. */
  createIgnoreFilter(folder: ResolvedPath & { rules: IgnoreRules }): EntryFilter {
    const whyIgnored = folder.rules.createMatcher();
    return (name, isFolder) => {
      const glob = this.globs.firstMatch(childPath(folder.path, name));
      const ignored = whyIgnored(name, isFolder);
      if (ignored !== undefined) this.foldersWithIgnored.add(folder.path);
      if (glob === undefined) return ignored;
      if (ignored === undefined) this.foldersWithExcluded.add(folder.path);
      return `Excluded by "${glob}" in the settings (xun.exclude, files.exclude or search.exclude).`;
    };
  }

  /** Why a link to this real path must not be followed; undefined if it may be. */
  checkLinkTarget(target: string): string | undefined {
    if (isWithin(target, (at) => this.ownFolders.has(at))) return OWN_FOLDER_REASON;
    if (!isWithin(target, (at) => at === this.realRoot)) {
      if (this.scope.settings.confineLinks) return `It is not read: ${ESCAPES_FOLDER}.`;
      if (this.scope.confineLinks) return "The link leads out of the folder.";
    }
    const isOwnParent = (folder: string): boolean => isWithin(this.realRoot, (at) => at === folder);
    const isOtherData = (at: string): boolean =>
      OTHER_VERSION_CONTROL_FOLDERS.has(basename(at)) && !isOwnParent(at);
    if (this.scope.takesIgnored && isWithin(target, isOtherData)) return VERSION_CONTROL_REASON;
    return isWithin(target, (at) => /[\\/]\.git$/.test(at) && !isOwnParent(at)) ? GIT_DATA_REASON : undefined;
  }
}

/**
 * The exclude settings. As in VS Code's files.exclude, a glob is anchored at the workspace folder, so "*.log"
 * matches at the top level only.
 */
class ExcludeGlobs {
  /** One warning for each invalid glob. Such a glob is ignored, so that the folder can still be searched. */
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
  // The opened folder is always searched, even if the settings exclude it from a wider workspace.
  const absolute = globsWithin(folder, typed, homedir()).filter((glob) => glob !== "/**");
  return [
    ...relative.flatMap((glob) => compileAnchored(glob, false)),
    ...absolute.flatMap((glob) => compileAnchored(glob, isWindowsFolder(folder))),
  ];
}

function compileAnchored(glob: string, ignoresCase: boolean): PathTest[] {
  // "a/**" also excludes the folder itself, so that it is neither listed nor watched.
  const body = glob.replace(/^(\.?\/)+|(\/\*\*)?\/*$/g, "");
  return body === "" ? [] : [compileGlob(`/${body}`, ignoresCase, true)];
}
