// Applies edits where each text is: to unsaved text in its editor, and to a file through the server. An editor would
// not do for files: on saving, it gives all lines one ending and writes "?" for what the encoding lacks.

import { type CancellationToken, l10n, Range, type TextDocument, workspace, WorkspaceEdit } from "vscode";
import { computeChecksum, type EditOutcome, type FileEdit, invertEdits } from "../../shared/edits";
import type { Server } from "../connection/server";
import { isUnsaved } from "../editors/open-hit";
import { errorMessage } from "../workbench/notifications";
import { getComparisonKey } from "../workbench/uri";

/** A batch cannot be cancelled, so it is short. */
const BATCH = { files: 100, edits: 50_000 };

interface Applied {
  /** For the files that were tried, which are the first ones. */
  outcomes: EditOutcome[];
  /** Set if the server gave no answer for a batch, so that any of its files may have been changed. */
  failure?: { message: string; uris: string[] };
}

export async function applyEdits(
  server: Server,
  files: FileEdit[],
  onProgress: (done: number) => void,
  cancellation: CancellationToken,
): Promise<Applied> {
  const outcomes: EditOutcome[] = [];
  while (outcomes.length < files.length && !cancellation.isCancellationRequested) {
    const batch = takeBatch(files, outcomes.length);
    const unsaved = new Map(
      workspace.textDocuments.filter(isUnsaved).map((document) => [getComparisonKey(document.uri), document]),
    );
    const findUnsaved = ({ uri }: FileEdit): TextDocument | undefined => unsaved.get(getComparisonKey(uri));
    const isUnsavedNotebook = ({ uri }: FileEdit): boolean =>
      workspace.notebookDocuments.some(
        (notebook) => notebook.isDirty && getComparisonKey(notebook.uri) === getComparisonKey(uri),
      );
    const onDisk = batch.filter((file) => !findUnsaved(file) && !isUnsavedNotebook(file));
    try {
      if (onDisk.length > 0) outcomes.push(...(await server.request("xun/edit", { files: onDisk })));
    } catch (error) {
      return { outcomes, failure: { message: errorMessage(error), uris: onDisk.map(({ uri }) => uri) } };
    }
    for (const file of batch) {
      const document = findUnsaved(file);
      if (document) outcomes.push(await editDocument(document, file));
      else if (!onDisk.includes(file))
        outcomes.push({ uri: file.uri, refusal: l10n.t("it has unsaved cells") });
    }
    onProgress(outcomes.length);
  }
  return { outcomes };
}

function takeBatch(files: FileEdit[], start: number): FileEdit[] {
  let edits = 0;
  return files.slice(start, start + BATCH.files).filter((file) => {
    const fits = edits < BATCH.edits;
    edits += file.edits.length;
    return fits;
  });
}

/** The text stays unsaved, since saving would also save the user's own changes. */
async function editDocument(document: TextDocument, file: FileEdit): Promise<EditOutcome> {
  const { uri, encoding, edits } = file;
  const changed = { uri, refusal: l10n.t("it has changed since the search") };
  const isAsSearched = (): boolean => computeChecksum(document.getText()) === file.checksum;
  const lacking = await findUnencodable(document, edits.map(({ text }) => text).join(""));
  if (lacking) return { uri, refusal: l10n.t("{0} has no character for “{1}”", document.encoding, lacking) };
  if (document.isClosed || !isAsSearched()) return changed;
  const ranges = edits.map(
    ({ start, end }) => new Range(start.line, start.character, end.line, end.character),
  );
  const oldTexts = ranges.map((range) => document.getText(range));
  const edit = new WorkspaceEdit();
  ranges.forEach((range, index) => edit.replace(document.uri, range, edits[index].text));
  // VS Code refuses it if a key is typed meanwhile.
  if (!(await workspace.applyEdit(edit))) return changed;
  const checksum = computeChecksum(document.getText());
  return { uri, undo: { uri, encoding, checksum, edits: invertEdits(edits, oldTexts) } };
}

/** The first character of `text` that saving the document would lose. */
async function findUnencodable({ encoding }: TextDocument, text: string): Promise<string | undefined> {
  if (encoding.startsWith("utf")) return undefined;
  const characters = [...new Set(text.match(/[^\0-\x7f]/gu))];
  const saved = await workspace.decode(await workspace.encode(characters.join(""), { encoding }), {
    encoding,
  });
  return characters.find((character) => !saved.includes(character));
}
