// Reading the active editor's selection, and giving it the focus back.

import { commands, type Uri, window } from "vscode";
import { toViewedFile } from "../documents/view-uri";
import { findNotebook } from "../notebooks/notebook-editor";

/** VS Code's minimum height for an editor group. The minimum width is larger. */
const MIN_GROUP_PIXELS = 70;

interface EditorLayout {
  groups: { size: number }[];
}

/** The file that the active editor's text is from, also if that is a notebook's cell or a document's view. */
export function getActiveFile(): Uri | undefined {
  const document = window.activeTextEditor?.document;
  return document && (findNotebook(document)?.uri ?? toViewedFile(document.uri));
}

/** The selected text. With `orWord`, an empty selection gives the word at the cursor. */
export function getSelectedText({ orWord }: { orWord: boolean }): string {
  const editor = window.activeTextEditor;
  if (!editor) return "";
  const { document, selection } = editor;
  const range = selection.isEmpty && orWord ? document.getWordRangeAtPosition(selection.active) : selection;
  return range ? document.getText(range) : "";
}

/** The selection as an initial query. Empty if it spans lines: such a selection is rarely meant as a query. */
export function getSingleLineSelection(): string {
  const text = getSelectedText({ orWord: false }).trim();
  return /[\r\n]/.test(text) ? "" : text;
}

/**
 * Refocuses the active editor, which loses the focus when its tab changes, unless the user has focused something
 * else since. The focus commands would steal the focus from a list or a terminal. Reapplying the editor layout is
 * the one command that checks first.
 */
export async function refocusEditor(): Promise<void> {
  const layout = await getEditorLayout();
  await commands.executeCommand("vscode.setEditorLayout", layout);
  // Applying a layout un-maximizes a maximized group. The only sign of that is a smaller sum of sizes: the groups
  // that were hidden had counted on top of the maximized one.
  if (sumGroupSizes(layout) - sumGroupSizes(await getEditorLayout()) >= MIN_GROUP_PIXELS)
    await commands.executeCommand("workbench.action.toggleMaximizeEditorGroup");
}

function getEditorLayout(): Thenable<EditorLayout> {
  return commands.executeCommand("vscode.getEditorLayout");
}

function sumGroupSizes({ groups }: EditorLayout): number {
  return groups.reduce((sum, { size }) => sum + size, 0);
}
