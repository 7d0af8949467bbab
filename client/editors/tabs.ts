import { commands, type Tab, TabInputText, type TextDocumentShowOptions, type Uri, window } from "vscode";
import { isSameUri } from "../uri-identity";

/** The least height of an editor group, which is less than its least width. */
const MIN_GROUP_PIXELS = 70;

interface EditorLayout {
  groups: { size: number }[];
}

/** Nothing, for a tab that is not a text editor's. */
export function getTabUri(tab: Tab | undefined): Uri | undefined {
  return tab?.input instanceof TabInputText ? tab.input.uri : undefined;
}

/**
 * Resolves as soon as the file's tab is in front, though its text may still be loading. `showTextDocument` would
 * read the file first: keys would go on into the old tab, and the new one would cover whatever was opened meanwhile.
 */
export async function openTab(uri: Uri, options: TextDocumentShowOptions): Promise<void> {
  const previousTab = window.tabGroups.activeTabGroup.activeTab;
  await new Promise<unknown>((resolve, reject) => {
    const listener = window.tabGroups.onDidChangeTabs(() => {
      const activeTab = window.tabGroups.activeTabGroup.activeTab;
      if (activeTab !== previousTab && isSameUri(getTabUri(activeTab), uri)) resolve(undefined);
    });
    void commands
      .executeCommand("vscode.openWith", uri, "default", { preview: true, ...options })
      .then(resolve, reject)
      .then(() => void listener.dispose());
  });
}

/**
 * Gives the active editor the focus, which it drops when its tab changes, unless the user has put it elsewhere since.
 * The commands that focus an editor would take it from a list or a terminal. Applying a layout is the one that checks.
 */
export async function refocusEditor(): Promise<void> {
  const layout = await getEditorLayout();
  await commands.executeCommand("vscode.setEditorLayout", layout);
  // That ends a group's being maximized, which shows only in that the groups it hid no longer add to the extent.
  if (sumGroupSizes(layout) - sumGroupSizes(await getEditorLayout()) >= MIN_GROUP_PIXELS)
    await commands.executeCommand("workbench.action.toggleMaximizeEditorGroup");
}

function getEditorLayout(): Thenable<EditorLayout> {
  return commands.executeCommand("vscode.getEditorLayout");
}

function sumGroupSizes({ groups }: EditorLayout): number {
  return groups.reduce((sum, { size }) => sum + size, 0);
}
