import { TextDocument } from "vscode-languageserver-textdocument";
import type { Connection } from "vscode-languageserver/node";
import type { Engine } from "../engine/engine";
import { uriKey } from "../platform/paths";

/**
 * Lets the engine search what an editor holds in place of the file. The library's TextDocuments would take two
 * spellings of a URI for two files.
 */
export function followDocuments(connection: Connection, engine: Engine): void {
  const documents = new Map<string, TextDocument>();
  const hold = (document: TextDocument): void => {
    documents.set(uriKey(document.uri), document);
    engine.setDocument(document.uri, () => document.getText());
  };
  connection.onDidOpenTextDocument(({ textDocument: { uri, languageId, version, text } }) => {
    // The library passes a malformed didOpen on as it came, and a text that is none would fail every later search.
    if (/^file:/i.test(uri) && typeof text === "string")
      hold(TextDocument.create(uri, languageId, version, text));
  });
  connection.onDidChangeTextDocument(({ textDocument: { uri, version }, contentChanges }) => {
    const document = documents.get(uriKey(uri));
    if (document && contentChanges.length > 0) hold(TextDocument.update(document, contentChanges, version));
  });
  connection.onDidSaveTextDocument(({ textDocument: { uri } }) => {
    if (documents.has(uriKey(uri))) engine.saveDocument(uri);
  });
  connection.onDidCloseTextDocument(({ textDocument: { uri } }) => {
    if (documents.delete(uriKey(uri))) engine.closeDocument(uri);
  });
}
