// Tracks the client's workspace folders and open documents. A client may spell one URI in several ways, so both are
// keyed by path.
import { TextDocument } from "vscode-languageserver-textdocument";
import type { Connection } from "vscode-languageserver/node";
import type { Engine } from "../engine/engine";
import { isUntitledUri, uriKey } from "../platform/paths";

interface ClientFolder {
  uri: string;
  name?: string;
}

export class WorkspaceFolders {
  private readonly byPath = new Map<string, Required<ClientFolder>>();

  /** Applies a change and returns the resulting folders. */
  change(added: ClientFolder[], removed: ClientFolder[] = []): Required<ClientFolder>[] {
    for (const { uri } of removed) this.byPath.delete(uriKey(uri));
    for (const { uri, name = "" } of added) this.byPath.set(uriKey(uri), { uri, name });
    return [...this.byPath.values()];
  }
}

/**
 * Lets the engine search an editor's text instead of the file on disk. The library's TextDocuments is not used
 * because it treats two spellings of a URI as two files.
 */
export function syncDocuments(connection: Connection, engine: Engine): void {
  const documents = new Map<string, TextDocument>();
  const setDocument = (document: TextDocument): void => {
    documents.set(uriKey(document.uri), document);
    engine.setDocument(document.uri, () => document.getText());
  };
  connection.onDidOpenTextDocument(({ textDocument: { uri, languageId, version, text } }) => {
    // The library does not validate didOpen, and a text that is not a string would fail every later search.
    if ((/^file:/i.test(uri) || isUntitledUri(uri)) && typeof text === "string")
      setDocument(TextDocument.create(uri, languageId, version, text));
  });
  connection.onDidChangeTextDocument(({ textDocument: { uri, version }, contentChanges }) => {
    const document = documents.get(uriKey(uri));
    if (document && contentChanges.length > 0)
      setDocument(TextDocument.update(document, contentChanges, version));
  });
  connection.onDidSaveTextDocument(({ textDocument: { uri } }) => {
    if (documents.has(uriKey(uri))) engine.saveDocument(uri);
  });
  connection.onDidCloseTextDocument(({ textDocument: { uri } }) => {
    if (documents.delete(uriKey(uri))) engine.closeDocument(uri);
  });
}
