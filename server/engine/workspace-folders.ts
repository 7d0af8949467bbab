import path from "node:path";
import { FOLDER_SETTING_NAMES, type FolderSettings, type Settings } from "../../shared/settings";
import { canonicalPath } from "../backends/embedded/store/location";
import { absolutePathOf, relativePathIn } from "../files/paths";
import type { WorkspaceFolder } from "./local-index";

/** The folders on disk, each once however it is spelled or linked to, with the settings that hold for it. */
export function workspaceFoldersOf(
  given: { uri: string; name: string }[],
  settings: Settings,
): WorkspaceFolder[] {
  const folders: WorkspaceFolder[] = [];
  for (const { uri, name } of given) {
    const location = absolutePathOf(uri);
    if (location === undefined) continue;
    const root = path.resolve(location);
    const realRoot = canonicalPath(root);
    if (folders.some((folder) => relativePathIn(folder.realRoot, realRoot) === "")) continue;
    folders.push({
      uri,
      root,
      realRoot,
      name: name || path.basename(root),
      settings: { ...sharedSettings(settings), ...settings.folders[uri] },
    });
  }
  return folders;
}

function sharedSettings(settings: Settings): FolderSettings {
  return Object.fromEntries(FOLDER_SETTING_NAMES.map((name) => [name, settings[name]])) as FolderSettings;
}
