import { commands, window } from "vscode";

/** The least height of an editor group, which is less than its least width. */
const MIN_GROUP_PIXELS = 70;

interface EditorLayout {
  groups: { size: number }[];
}

/** The active editor's selection; with `orWord`, the word at the cursor where nothing is selected. */
export function getSelectedText({ orWord }: { orWord: boolean }): string {
  const editor = window.activeTextEditor;
  if (!editor) return "";
  const { document, selection } = editor;
  const range = selection.isEmpty && orWord ? document.getWordRangeAtPosition(selection.active) : selection;
  return range ? document.getText(range) : "";
}

/** The selection, if it can seed a query: several lines were hardly selected to be searched for. */
export function getSingleLineSelection(): string {
  const text = getSelectedText({ orWord: false }).trim();
  return /[\r\n]/.test(text) ? "" : text;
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
