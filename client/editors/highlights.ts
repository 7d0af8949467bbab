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

  async function highlight(editor: TextEditor): Promise<void> {
    const { results } = session;
    const response = results?.response;
    // Errors are ignored here: the sidebar already shows them.
    const hit = await results?.getFullHit(editor.document.uri.toString()).catch(() => undefined);
    if (session.results?.response === response)
      editor.setDecorations(decoration, toMatchRanges(hit?.lines ?? []));
  }

  const highlightAll = (): void => window.visibleTextEditors.forEach((editor) => void highlight(editor));
  return Disposable.from(
    decoration,
    session.onDidChange(highlightAll),
    window.onDidChangeVisibleTextEditors(highlightAll),
  );
}
