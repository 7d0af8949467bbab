import {
  Range,
  type TextDocument,
  type TextDocumentShowOptions,
  type TextEditor,
  Uri,
  window,
  workspace,
} from "vscode";
import type { Hit, HitLine } from "../../shared/search";

/** A place to open. It is plain data, since links carry it as JSON. */
export interface Target extends Pick<Hit, "uri" | "encoding"> {
  line: number;
  start: number;
  end: number;
}

/** Without a line, the file's start: a hit by file name or by filters alone has none. */
export function targetOf({ uri, encoding }: Hit, line?: Pick<HitLine, "line" | "ranges">, match = 0): Target {
  const [start, end] = line?.ranges.at(match) ?? [0, 0];
  return { uri, encoding, line: line?.line ?? 0, start, end };
}

export function rangeOf({ line, start, end }: Target): Range {
  return new Range(line, start, line, end);
}

export async function openTarget(target: Target, options: TextDocumentShowOptions = {}): Promise<TextEditor> {
  return window.showTextDocument(await readableDocument(target), { ...options, selection: rangeOf(target) });
}

/** The file in the encoding that Xun read it in, unless the user has edited it or chosen another. */
export async function readableDocument(hit: Pick<Hit, "uri" | "encoding">): Promise<TextDocument> {
  const uri = Uri.parse(hit.uri);
  if (uri.scheme !== "file") return workspace.openTextDocument(uri);
  const usual = usualEncoding(uri);
  const open = workspace.textDocuments.find((document) => document.uri.toString() === uri.toString());
  if (open && (open.isDirty || open.encoding !== usual || open.encoding === hit.encoding)) return open;
  if (hit.encoding === "utf8") {
    // ASCII reads the same in the usual encoding, which is the one that new text should be saved in.
    const document = await workspace.openTextDocument(uri);
    if (document.encoding.startsWith("utf8") || !/[^\0-\x7f]/.test(document.getText())) return document;
  }
  return workspace.openTextDocument(uri, { encoding: hit.encoding });
}

/** What the editor reads a file as, left to itself. */
export function usualEncoding(uri: Uri): string {
  return workspace.getConfiguration("files", uri).get("encoding", "utf8");
}
