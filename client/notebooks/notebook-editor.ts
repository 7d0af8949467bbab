// Shows a notebook's hits in the notebook editor.

import {
  commands,
  type NotebookCell,
  type NotebookDocument,
  type NotebookEditor,
  NotebookEditorRevealType,
  NotebookRange,
  Range,
  type TextDocument,
  type TextDocumentShowOptions,
  type Uri,
  window,
  workspace,
} from "vscode";
import { isNotebookPath } from "../../shared/notebook-json";
import type { HitLine } from "../../shared/search";
import { isSameUri } from "../workbench/uri";
import { SavedNotebook } from "./cell-ranges";

const CELL_SCHEME = "vscode-notebook-cell";

export interface CellMatch {
  cell: NotebookCell;
  /** Absent for a match in an output. */
  range?: Range;
}

/** A cluster's copy is no file, and unsaved JSON is not what the notebook editor would show. */
export function mayOpenAsNotebook(uri: Uri): boolean {
  return (
    uri.scheme === "file" &&
    isNotebookPath(uri.path) &&
    !workspace.textDocuments.some((document) => document.isDirty && isSameUri(document.uri, uri))
  );
}

/**
 * Loads a notebook, and finds the matches of these lines in its cells. Without lines, that is its first cell. There are
 * none where no notebook editor takes the file.
 */
export async function findCellMatches(
  uri: Uri,
  lines: Pick<HitLine, "line" | "ranges">[],
): Promise<CellMatch[]> {
  const loaded = await loadNotebook(uri).catch(() => undefined);
  if (!loaded) return [];
  const cells = loaded.notebook.getCells();
  if (lines.length === 0) return cells.slice(0, 1).map((cell) => ({ cell }));
  const shown = cells.map(({ document }) => document.getText());
  return lines
    .flatMap(({ line, ranges }) =>
      ranges.flatMap((columns) => loaded.saved.locate(line, columns, shown) ?? []),
    )
    .map(({ cell, range }) => ({
      cell: cells[cell],
      range: range && new Range(range.start.line, range.start.character, range.end.line, range.end.character),
    }));
}

/** Selects the cell and scrolls to it. */
export async function showCell(
  cell: NotebookCell,
  options: TextDocumentShowOptions,
): Promise<NotebookEditor> {
  const selection = new NotebookRange(cell.index, cell.index + 1);
  const editor = await window.showNotebookDocument(cell.notebook, { ...options, selections: [selection] });
  editor.revealRange(selection, NotebookEditorRevealType.InCenterIfOutsideViewport);
  return editor;
}

/** A Markdown cell shows its source for this, since nothing can be selected in the rendered one. */
export async function selectMatch(
  { cell, range }: CellMatch,
  options: TextDocumentShowOptions,
): Promise<void> {
  // The notebook goes first, or its tab would be named after the cell.
  const { viewColumn } = await showCell(cell, options);
  if (!range) return;
  await commands.executeCommand("vscode.openWith", cell.document.uri, cell.notebook.notebookType, {
    ...options,
    viewColumn,
    selection: range,
  });
}

/** The notebook that a text is a cell of. */
export function findNotebook({ uri }: TextDocument): NotebookDocument | undefined {
  if (uri.scheme !== CELL_SCHEME) return undefined;
  return workspace.notebookDocuments.find((notebook) =>
    notebook.getCells().some(({ document }) => isSameUri(document.uri, uri)),
  );
}

async function loadNotebook(
  uri: Uri,
): Promise<{ notebook: NotebookDocument; saved: SavedNotebook } | undefined> {
  const saved = SavedNotebook.parse(new TextDecoder().decode(await workspace.fs.readFile(uri)));
  return saved && { saved, notebook: await workspace.openNotebookDocument(uri) };
}
