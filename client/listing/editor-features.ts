// What the editor adds to a results document's text: marked matches, links, the code lens and completions.

import {
  CodeLens,
  CompletionItem,
  CompletionItemKind,
  Disposable,
  DocumentLink,
  l10n,
  languages,
  type Position,
  Range,
  type TextDocument,
  type TextEditor,
  Uri,
  window,
  workspace,
} from "vscode";
import { createMatchDecoration } from "../editors/highlights";
import type { HitTarget } from "../editors/open-hit";
import type { LinkedRow } from "./body";
import { FIELDS, formatFieldStart, listChoices } from "./header";
import { RESULTS_LANGUAGE, RESULTS_SCHEME, type ResultsFiles } from "./results-files";
import { matchRows } from "./row-matching";

/** Marks move with the text by themselves, so placing them anew can wait for a pause in typing. */
const REDRAW_DELAY_MS = 100;

class RowLink extends DocumentLink {
  override tooltip = l10n.t("Open");

  constructor(
    range: Range,
    readonly hitTarget: HitTarget,
  ) {
    super(range);
  }
}

export function readRows(document: TextDocument): string[] {
  return document.getText().split(/\r?\n/);
}

/** For each row of the document as it is now, the row of the results that it stands for. */
export function findLinkedRows(document: TextDocument, files: ResultsFiles): (LinkedRow | undefined)[] {
  return matchRows(readRows(document), files.get(document.uri).rows);
}

export function registerEditorFeatures(files: ResultsFiles): Disposable {
  const selector = { scheme: RESULTS_SCHEME };
  const matchDecoration = createMatchDecoration();
  const pathDecoration = window.createTextEditorDecorationType({ fontWeight: "bold" });
  let redrawTimer: NodeJS.Timeout | undefined;

  function decorate(editor: TextEditor): void {
    const { document } = editor;
    if (document.uri.scheme !== RESULTS_SCHEME) return;
    const linked = findLinkedRows(document, files);
    const matches = linked.flatMap((written, row) =>
      written?.highlights.length && written.text === document.lineAt(row).text
        ? written.highlights.map(([start, end]) => new Range(row, start, row, end))
        : [],
    );
    const paths = linked.flatMap((written, row) => (written?.isPath ? [document.lineAt(row).range] : []));
    editor.setDecorations(matchDecoration, matches);
    editor.setDecorations(pathDecoration, paths);
  }

  return Disposable.from(
    matchDecoration,
    pathDecoration,
    new Disposable(() => clearTimeout(redrawTimer)),
    window.onDidChangeVisibleTextEditors((editors) => editors.forEach(decorate)),
    window.onDidChangeVisibleTextEditors((editors) => editors.forEach(resetTabSize)),
    workspace.onDidChangeTextDocument(({ document }) => {
      if (document.uri.scheme !== RESULTS_SCHEME) return;
      clearTimeout(redrawTimer);
      redrawTimer = setTimeout(() => window.visibleTextEditors.forEach(decorate), REDRAW_DELAY_MS);
    }),
    languages.registerDocumentLinkProvider(selector, {
      provideDocumentLinks: (document) =>
        findLinkedRows(document, files).flatMap((written, row) =>
          written ? [new RowLink(findLabel(document, row, written), written.target)] : [],
        ),
      resolveDocumentLink: resolveLink,
    }),
    languages.registerCodeLensProvider(selector, {
      provideCodeLenses: ({ uri }) => [
        new CodeLens(new Range(0, 0, 0, 0), {
          title: `$(refresh) ${l10n.t("Search Again")}`,
          command: "xun.searchAgain",
          arguments: [uri],
        }),
      ],
    }),
    languages.registerCompletionItemProvider(selector, { provideCompletionItems: completeHeader }),
  );
}

/** VS Code guesses a tab's width from the rows' indents, which here only align the line numbers. */
function resetTabSize(editor: TextEditor): void {
  if (editor.document.languageId !== RESULTS_LANGUAGE) return;
  editor.options = { tabSize: workspace.getConfiguration("editor", editor.document).get<number>("tabSize") };
}

/** The path, or the line's number or place. Where it has neither, the mark that would follow it. */
function findLabel(document: TextDocument, row: number, { isPath, text, labelLength }: LinkedRow): Range {
  const { range, firstNonWhitespaceCharacterIndex: start } = document.lineAt(row);
  const name = text.slice(0, labelLength - ": ".length).trimStart();
  return isPath ? range : new Range(row, start, row, start + Math.max(1, name.length));
}

/** Links to a command, because a file link cannot specify an encoding. */
function resolveLink(link: RowLink): RowLink {
  // VS Code decodes a command link's arguments once more than it encodes them.
  const query = encodeURIComponent(JSON.stringify([link.hitTarget]));
  link.target = Uri.from({ scheme: "command", path: "xun.openTarget", query });
  return link;
}

function completeHeader(document: TextDocument, position: Position): CompletionItem[] {
  const { text, range } = document.lineAt(position);
  const createItem = (label: string, replaced?: Range): CompletionItem =>
    Object.assign(new CompletionItem(label, CompletionItemKind.Keyword), { range: replaced });
  if (/^(#\s*\w*)?$/.test(text))
    return FIELDS.map((field) => createItem(`${formatFieldStart(field)} `, range));
  const word = document.getWordRangeAtPosition(position, /[\w-]+/);
  return listChoices(text).map((choice) => createItem(choice, word));
}
