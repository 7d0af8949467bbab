import { window } from "vscode";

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
