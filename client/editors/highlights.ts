import {
  Disposable,
  OverviewRulerLane,
  Range,
  type TextEditor,
  type TextEditorDecorationType,
  DecorationRangeBehavior,
  ThemeColor,
  window,
} from "vscode";
import type { HitLine } from "../../shared/search";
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

export function toMatchRanges(lines: HitLine[]): Range[] {
  return lines.flatMap(({ line, ranges }) => ranges.map(([start, end]) => new Range(line, start, line, end)));
}

/** Highlights the matches of the sidebar's search in all visible editors. */
export function registerMatchHighlights(session: SearchSession): Disposable {
  const decoration = createMatchDecoration();

  function highlight(editor: TextEditor): void {
    const hit = session.results?.findHit(editor.document.uri.toString());
    editor.setDecorations(decoration, toMatchRanges(hit?.lines ?? []));
  }

  const highlightAll = (): void => window.visibleTextEditors.forEach(highlight);
  return Disposable.from(
    decoration,
    session.onDidChange(highlightAll),
    window.onDidChangeVisibleTextEditors(highlightAll),
  );
}
