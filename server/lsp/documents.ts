import { TextDocument } from "vscode-languageserver-textdocument";
import { type Connection, TextDocuments } from "vscode-languageserver/node";
import type { Engine } from "../engine/engine";

/** Lets the engine search what an editor holds in place of the file. */
export function followDocuments(connection: Connection, engine: Engine): void {
  const documents = new TextDocuments(TextDocument);
  documents.onDidChangeContent(({ document }) => {
    if (isSearchable(document)) engine.setDocument(document.uri, () => document.getText());
  });
  documents.onDidSave(({ document }) => {
    if (isSearchable(document)) engine.saveDocument(document.uri);
  });
  documents.onDidClose(({ document }) => {
    if (isSearchable(document)) engine.closeDocument(document.uri);
  });
  documents.listen(connection);
}

// The library passes a malformed didOpen on as it came, and a text that is none would fail every later search.
function isSearchable(document: TextDocument): boolean {
  return /^file:/i.test(document.uri) && typeof document.getText() === "string";
}
