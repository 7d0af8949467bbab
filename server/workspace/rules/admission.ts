import type { FolderSettings } from "../../../shared/settings";
import { joinPath } from "../../platform/paths";
import { isWithin, resolveExisting } from "../disk";
import { ESCAPES_FOLDER } from "./confinement";
import { ExcludeGlobs } from "./exclude-globs";
import { IgnoreRules, type RuleOptions } from "./ignore-rules";

export interface CrawlScope {
  root: string;
  settings: FolderSettings;
  /** Absolute; never crawled: an index inside the workspace, or a nested workspace folder. */
  ownFolders?: string[];
  /** Never follow a link out of the root. Unlike the setting of this name, it leaves ignore rules as they are. */
  confineLinks?: boolean;
}

export interface ResolvedPath {
  /** Relative to the root, perhaps through a link. */
  path: string;
  /** Absolute, with no link in it. */
  realPath: string;
}

/** Says why an entry of one folder is kept out, or gives undefined. */
export type EntryFilter = (name: string, isFolder: boolean) => string | undefined;

const GIT_DATA_REASON = "Git's own data is never searched.";
const OWN_FOLDER_REASON = "The folder holds Xun's index, or is a workspace folder of its own.";

export function childPath(folder: string, name: string): string {
  return folder === "" ? name : `${folder}/${name}`;
}

/** Every rule that keeps a path out on purpose. The crawl, the watcher and explanations all go by it. */
export class PathFilter {
  readonly globs: ExcludeGlobs;
  private readonly ownFolders: Set<string>;
  private readonly ruleOptions: RuleOptions;

  constructor(
    private readonly scope: CrawlScope,
    private readonly realRoot: string,
    onSource: (absolutePath: string) => void,
  ) {
    this.globs = new ExcludeGlobs({ root: scope.root, realRoot }, scope.settings.exclude);
    const { useGlobalIgnoreFiles: useGlobalFile, confineLinks: isConfined } = scope.settings;
    this.ruleOptions = { root: realRoot, useGlobalFile, isConfined, onSource };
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
    const whyIgnored = folder.rules.createMatcher();
    return (name, isFolder) => {
      if (name === ".git") return GIT_DATA_REASON;
      if (isFolder && this.ownFolders.has(joinPath(folder.realPath, name))) return OWN_FOLDER_REASON;
      const glob = this.globs.firstMatch(childPath(folder.path, name));
      if (glob === undefined) return whyIgnored(name, isFolder);
      return `Excluded by "${glob}" in the settings (xun.exclude, files.exclude or search.exclude).`;
    };
  }

  /** Why no link may lead to this real path. */
  checkLinkTarget(target: string): string | undefined {
    if (isWithin(target, (at) => this.ownFolders.has(at))) return OWN_FOLDER_REASON;
    if (!isWithin(target, (at) => at === this.realRoot)) {
      if (this.scope.settings.confineLinks) return `It is not read: ${ESCAPES_FOLDER}.`;
      if (this.scope.confineLinks) return "The link leads out of the folder.";
    }
    const isOwnParent = (folder: string): boolean => isWithin(this.realRoot, (at) => at === folder);
    return isWithin(target, (at) => /[\\/]\.git$/.test(at) && !isOwnParent(at)) ? GIT_DATA_REASON : undefined;
  }
}
