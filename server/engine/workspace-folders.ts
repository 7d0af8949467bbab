import { homedir } from "node:os";
import path from "node:path";
import { FOLDER_SETTING_NAMES, type FolderSettings, type Settings } from "../../shared/settings";
import { canonicalPath } from "../backends/embedded/store/location";
import { InputError } from "../platform/errors";
import { uriToPath, toRelativePath, startsOnDisk, uriKey } from "../platform/paths";
import { type GlobFolder, globsWithin, interpretGlob, startsOutside } from "../query/typed-globs";
import type { WorkspaceFolder } from "./workspace-index";

/**
 * Resolves folder URIs to folders on disk, with their effective settings. Duplicates, by spelling or by link, are
 * dropped.
 */
export function resolveWorkspaceFolders(
  given: { uri: string; name: string }[],
  settings: Settings,
): WorkspaceFolder[] {
  const overrides = new Map(Object.entries(settings.folders).map(([uri, own]) => [uriKey(uri), own]));
  const folders: WorkspaceFolder[] = [];
  for (const { uri, name } of given) {
    const location = uriToPath(uri);
    if (location === undefined) continue;
    const root = path.resolve(location);
    const realRoot = canonicalPath(root);
    if (folders.some((folder) => toRelativePath(folder.realRoot, realRoot) === "")) continue;
    const own = { ...sharedSettings(settings), ...overrides.get(uriKey(uri)) };
    folders.push({
      uri,
      root,
      realRoot,
      name: name || path.basename(root) || root,
      // A folder's own settings cannot lift the workspace's confinement.
      settings: {
        ...resolveFolderSettings(root, own),
        confineLinks: settings.confineLinks || own.confineLinks,
      },
    });
  }
  return folders;
}

/** Rewrites the globs of `encodings` relative to the root, because loaders know a file only by its relative path. */
export function resolveFolderSettings<Given extends FolderSettings>(root: string, settings: Given): Given {
  const folder = { root, realRoot: canonicalPath(root) };
  const encodings = new Map<string, string>();
  for (const [typed, name] of Object.entries(settings.encodings)) {
    for (const glob of [...interpretGlob(typed), ...pathGlobsOrNone(folder, typed)]) {
      if (!encodings.has(glob)) encodings.set(glob, name);
    }
  }
  return { ...settings, encodings: Object.fromEntries(encodings) };
}

/** The globs in the settings that are paths on disk and lie outside every folder. */
export function findOutsideGlobs(folders: WorkspaceFolder[], settings: Settings): string[] {
  const globs = [settings, ...Object.values(settings.folders)].flatMap(({ exclude = [], encodings = {} }) => [
    ...exclude,
    ...Object.keys(encodings),
  ]);
  const isPath = (glob: string): boolean => (startsOutside(glob) && glob !== "~") || startsOnDisk(glob);
  return [...new Set(globs)].filter(
    (glob) => isPath(glob) && folders.every((folder) => pathGlobsOrNone(folder, glob).length === 0),
  );
}

/** A glob that cannot be used must not keep a folder from being searched. */
function pathGlobsOrNone(folder: GlobFolder, typed: string): string[] {
  try {
    return globsWithin(folder, typed, homedir());
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

function sharedSettings(settings: Settings): FolderSettings {
  return Object.fromEntries(FOLDER_SETTING_NAMES.map((name) => [name, settings[name]])) as FolderSettings;
}
