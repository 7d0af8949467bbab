import {
  Disposable,
  type NotebookDocument,
  OverviewRulerLane,
  Range,
  type TextEditor,
  type TextEditorDecorationType,
  DecorationRangeBehavior,
  ThemeColor,
  type Uri,
  window,
  workspace,
} from "vscode";
import type { Hit, HitLine } from "../../shared/search";
import { toViewedFile, VIEW_SCHEME } from "../documents/view-uri";
import { type CellMatch, findCellMatches, findNotebook } from "../notebooks/notebook-editor";
import type { SearchSession } from "../search/session";

/** A decoration styled like the matches of VS Code's built-in search. */
export function createMatchDecoration(): TextEditorDecorationType {
  return window.createTextEditorDecorationType({
    backgroundColor: new ThemeColor("editor.findMatchHighlightBackground"),
    outlineColor: new ThemeColor("editor.findMatchHighlightBorder"),
    outlineStyle: "dotted",
    outlineWidth: "1px",
    overviewRulerColor: new ThemeColor("editorOverviewRuler.findMatchForeground"),
    overviewRulerLane: OverviewRulerLane.Center,
    rangeBehavior: DecorationRangeBehavior.ClosedClosed,
  });
}

/** Those that the document with this URI shows. */
export function toMatchRanges(lines: HitLine[], { scheme }: Uri): Range[] {
  return lines
    .filter(({ garbled }) => !garbled || scheme === VIEW_SCHEME)
    .flatMap(({ line, ranges }) => ranges.map(([start, end]) => new Range(line, start, line, end)));
}

/** The ranges of those matches that are in the cell which an editor shows. */
export function toCellRanges(matches: CellMatch[], { document }: TextEditor): Range[] {
  return matches.flatMap(({ cell, range }) => (range && cell.document === document ? range : []));
}

/** Highlights the matches of the sidebar's search in all visible editors. */
export function registerMatchHighlights(session: SearchSession): Disposable {
  const decoration = createMatchDecoration();

  /** Each cell that scrolls into view is another editor, so a notebook's matches are kept until it is edited. */
  const inCells = new WeakMap<Hit, { version: number; matches: Promise<CellMatch[]> }>();
  const findHit = (file: Uri): Hit | undefined => session.results?.findHit(file.toString());

  async function highlightCell(editor: TextEditor, { uri, version }: NotebookDocument): Promise<void> {
    const hit = findHit(uri);
    if (hit && inCells.get(hit)?.version !== version)
      inCells.set(hit, { version, matches: findCellMatches(uri, hit.lines) });
    const matches = (hit && (await inCells.get(hit)?.matches)) ?? [];
    if (hit === findHit(uri)) editor.setDecorations(decoration, toCellRanges(matches, editor));
  }

  function highlight(editor: TextEditor): void {
    const notebook = findNotebook(editor.document);
    if (notebook) void highlightCell(editor, notebook);
    else
      editor.setDecorations(
        decoration,
        toMatchRanges(findHit(toViewedFile(editor.document.uri))?.lines ?? [], editor.document.uri),
      );
  }

  const highlightAll = (): void => window.visibleTextEditors.forEach(highlight);
  return Disposable.from(
    decoration,
    session.onDidChange(highlightAll),
    window.onDidChangeVisibleTextEditors(highlightAll),
    // A view can get its file's new text after the results do.
    workspace.onDidChangeTextDocument(
      ({ document }) => document.uri.scheme === VIEW_SCHEME && highlightAll(),
    ),
  );
}
