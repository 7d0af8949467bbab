// Finds the files that the scopes "open editors" and "changed files" stand for.

import { Disposable, type Event, extensions, l10n, type Uri, window, workspace } from "vscode";
import { CLUSTER_SCHEME } from "../../shared/protocol";
import type { SearchParams } from "../../shared/search";
import { UserError } from "../workbench/notifications";
import { getComparisonKey } from "../workbench/uri";
import { type Search, toParams } from "./search";
import { getTabFile } from "./working-set";

const SEARCHED_SCHEMES = ["file", "untitled", CLUSTER_SCHEME];
const CHANGE_LISTS = ["mergeChanges", "indexChanges", "workingTreeChanges", "untrackedChanges"] as const;

/** What Xun uses of the built-in Git extension. */
interface GitExtension {
  enabled: boolean;
  onDidChangeEnablement: Event<boolean>;
  getAPI(version: 1): Git;
}

interface Git {
  state: "uninitialized" | "initialized";
  onDidChangeState: Event<unknown>;
  onDidOpenRepository: Event<Repository>;
  onDidCloseRepository: Event<Repository>;
  repositories: Repository[];
}

interface Repository {
  state: Record<(typeof CHANGE_LISTS)[number], { uri: Uri }[]> & { onDidChange: Event<void> };
}

/** With both scopes on, a file must be in both. */
export async function resolveParams(search: Search): Promise<SearchParams> {
  const { scopes = [] } = search;
  const open = scopes.includes("open") ? listOpenFiles() : undefined;
  const changed = scopes.includes("changed") ? await listChangedFiles() : undefined;
  const openKeys = open && new Set(open.map((uri) => getComparisonKey(uri)));
  const files = changed?.filter((uri) => openKeys?.has(getComparisonKey(uri)) ?? true) ?? open;
  return { ...toParams(search), ...(files && { files: [...new Set(files.map(String))] }) };
}

/** Calls `listener` when the files in the search's scopes may have changed. */
export function watchScopes({ scopes = [] }: Search, listener: () => void): Disposable {
  const subscriptions: Disposable[] = [];
  let isDisposed = false;
  const watchRepository = ({ state }: Repository): void =>
    void subscriptions.push(state.onDidChange(listener));
  if (scopes.includes("open")) {
    subscriptions.push(
      window.tabGroups.onDidChangeTabs(
        ({ opened, closed }) => opened.length + closed.length > 0 && listener(),
      ),
    );
  }
  const watchGit = async (): Promise<void> => {
    const extension = await activateGit();
    if (!extension || isDisposed) return;
    if (!extension.enabled) {
      subscriptions.push(extension.onDidChangeEnablement(() => void watchGit().then(listener)));
      return;
    }
    const git = extension.getAPI(1);
    git.repositories.forEach(watchRepository);
    subscriptions.push(git.onDidOpenRepository(watchRepository), git.onDidCloseRepository(listener));
  };
  if (scopes.includes("changed")) void watchGit();
  return new Disposable(() => {
    isDisposed = true;
    Disposable.from(...subscriptions).dispose();
  });
}

function listOpenFiles(): Uri[] {
  const files = window.tabGroups.all.flatMap(({ tabs }) => tabs.flatMap((tab) => getTabFile(tab) ?? []));
  return files.filter(isSearched);
}

/** Unsaved text is a change that Git has not seen yet. */
async function listChangedFiles(): Promise<Uri[]> {
  const repositories = (await loadGit())?.repositories ?? [];
  if (repositories.length === 0)
    throw new UserError(l10n.t("Changed files are known only while VS Code has a Git repository open."));
  const changes = repositories.flatMap(({ state }) => CHANGE_LISTS.flatMap((list) => state[list]));
  const unsaved = workspace.textDocuments.filter(({ isDirty }) => isDirty);
  return [...changes, ...unsaved].map(({ uri }) => uri).filter(isSearched);
}

function isSearched({ scheme }: Uri): boolean {
  return SEARCHED_SCHEMES.includes(scheme);
}

/** Undefined if the extension is missing, as it is in Restricted Mode. */
async function activateGit(): Promise<GitExtension | undefined> {
  const extension = extensions.getExtension<GitExtension>("vscode.git");
  return extension?.activate().then(undefined, () => undefined);
}

/** Waits until Git has found the workspace's repositories. */
async function loadGit(): Promise<Git | undefined> {
  const extension = await activateGit();
  const git = extension?.enabled ? extension.getAPI(1) : undefined;
  if (git?.state === "uninitialized") {
    await new Promise<void>((resolve) => {
      const subscription = git.onDidChangeState(() => {
        subscription.dispose();
        resolve();
      });
    });
  }
  return git;
}
