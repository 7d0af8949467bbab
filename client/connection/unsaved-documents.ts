import { Disposable, type TextDocument, type TextDocumentChangeEvent, workspace } from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";

/**
 * Shows the server a document only while it has unsaved changes. The library would send every open one, and a GBK
 * file that the editor has opened as UTF-8 would then be searched as the nonsense on the screen.
 */
export function syncUnsavedDocuments(
  { code2ProtocolConverter: convert }: LanguageClient,
  send: (method: string, params: object) => void,
): Disposable {
  const synced = new Set<TextDocument>();

  function open(document: TextDocument): void {
    if (!document.isDirty || document.uri.scheme !== "file") return;
    synced.add(document);
    send("textDocument/didOpen", convert.asOpenTextDocumentParams(document));
  }

  function close(document: TextDocument): void {
    if (synced.delete(document)) send("textDocument/didClose", convert.asCloseTextDocumentParams(document));
  }

  function change(event: TextDocumentChangeEvent): void {
    const { document } = event;
    if (!synced.has(document)) {
      open(document);
      return;
    }
    if (event.contentChanges.length > 0) {
      send(
        "textDocument/didChange",
        convert.asChangeTextDocumentParams(event, document.uri, document.version),
      );
    }
    if (document.isDirty) return;
    // Saved or reverted: either way the disk now has this text.
    send("textDocument/didSave", convert.asSaveTextDocumentParams(document, false));
    close(document);
  }

  workspace.textDocuments.forEach(open);
  return Disposable.from(
    workspace.onDidOpenTextDocument(open),
    workspace.onDidChangeTextDocument(change),
    workspace.onDidCloseTextDocument(close),
  );
}
