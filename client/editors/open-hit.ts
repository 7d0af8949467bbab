// Opens hits in the editor, in the encoding that the server detected. VS Code would otherwise decode them with
// `files.encoding`, and saving a wrongly decoded file corrupts it.

import {
  commands,
  type Disposable,
  Range,
  type Tab,
  TabInputNotebook,
  TabInputText,
  type TextDocument,
  type TextDocumentShowOptions,
  Uri,
  window,
  workspace,
} from "vscode";
import { findBestLine } from "../../shared/hit-lines";
import { CLUSTER_SCHEME } from "../../shared/protocol";
import type { Hit, HitLine } from "../../shared/search";
import type { Server } from "../connection/server";
import { loadView } from "../documents/document-views";
import { type EncodedFile, toEditorUri, VIEW_SCHEME } from "../documents/view-uri";
import {
  type CellMatch,
  findCellMatches,
  mayOpenAsNotebook,
  selectMatch,
} from "../notebooks/notebook-editor";
import { findBestMatchIndex } from "../search/best-match";
import { showError } from "../workbench/notifications";
import { isSameUri } from "../workbench/uri";

/** A range on one line of a file. Plain data, because command links carry it as JSON. */
export interface HitTarget extends EncodedFile {
  line: number;
  start: number;
  end: number;
}

/**
 * By default, the best match on the hit's best line. A hit on the file name or on filters alone has no lines, and
 * gives the start of the file.
 */
export function toTarget(
  hit: Hit,
  line: HitLine | undefined = findBestLine(hit),
  matchIndex = line ? findBestMatchIndex(line) : 0,
): HitTarget {
  const { uri, encoding, document } = hit;
  const [start, end] = line?.ranges.at(matchIndex) ?? [0, 0];
  return { uri, encoding, document, garbled: line?.garbled, line: line?.line ?? 0, start, end };
}

export function toRange({ line, start, end }: HitTarget): Range {
  return new Range(line, start, line, end);
}

/** Lets a call of `openTarget` supersede earlier calls that are still loading their files. */
let latestOpenId = 0;

/**
 * Resolves when the target's tab is active, with that tab's URI; or early and with none, if the call is superseded or
 * `isWanted` returns false.
 */
export async function openTarget(
  target: HitTarget,
  options: TextDocumentShowOptions = {},
  isWanted = (): boolean => true,
): Promise<Uri | undefined> {
  const openId = ++latestOpenId;
  const mayOpen = (): boolean => openId === latestOpenId && isWanted();
  const uri = toEditorUri(target);
  const match = mayOpenAsNotebook(uri) && (await findCellMatch(target));
  if (match) {
    if (!mayOpen()) return undefined;
    await selectMatch(match, { preview: true, ...options });
    return toNotebookTabUri(uri);
  }
  const mustWait = uri.scheme === VIEW_SCHEME || mayOpenGarbled(target);
  // Start loading before the tab opens, so that the tab reuses this document and its encoding.
  const loading = loadDocument(target);
  if (mustWait) await loading;
  else loading.catch(showError);
  if (!mayOpen()) return undefined;
  await openTab(uri, { ...options, selection: toRange(target) });
  return uri;
}

/** A target at the very start stands for the whole notebook. */
export async function findCellMatch({ uri, line, start, end }: HitTarget): Promise<CellMatch | undefined> {
  const isWhole = line === 0 && end === 0;
  return (await findCellMatches(Uri.parse(uri), isWhole ? [] : [{ line, ranges: [[start, end]] }])).at(0);
}

/** Loads the file in the encoding that the server detected, unless the user has edited it or picked an encoding. */
export async function loadDocument(file: EncodedFile): Promise<TextDocument> {
  const uri = toEditorUri(file);
  if (uri.scheme === VIEW_SCHEME) return loadView(uri);
  if (uri.scheme !== "file") return workspace.openTextDocument(uri);
  const open = findOpenDocument(uri);
  if (open && shouldKeepEncoding(open, file)) return open;
  if (file.encoding === "utf8") {
    // A pure ASCII file keeps the default encoding: it reads the same, and new text should be saved in that one.
    const document = await workspace.openTextDocument(uri);
    if (document.encoding.startsWith("utf8") || !/[^\0-\x7f]/.test(document.getText())) return document;
  }
  return workspace.openTextDocument(uri, { encoding: file.encoding });
}

/**
 * Whether a tab could show the file in the wrong encoding until it is reloaded. An edit in that time would corrupt
 * it.
 */
function mayOpenGarbled(file: EncodedFile): boolean {
  const uri = Uri.parse(file.uri);
  const open = findOpenDocument(uri);
  if (open) return !shouldKeepEncoding(open, file);
  const isGuessed = workspace.getConfiguration("files", uri).get<boolean>("autoGuessEncoding", false);
  return file.encoding === "utf8" && (isGuessed || !getDefaultEncoding(uri).startsWith("utf8"));
}

function shouldKeepEncoding({ isDirty, encoding, uri }: TextDocument, file: EncodedFile): boolean {
  return isDirty || encoding !== getDefaultEncoding(uri) || encoding === file.encoding;
}

/** Whether the document's text is searched and edited in the editor, in place of a file's. */
export function isUnsaved({ uri, isDirty }: TextDocument): boolean {
  return uri.scheme === "untitled" || (uri.scheme === "file" && isDirty);
}

function findOpenDocument(uri: Uri): TextDocument | undefined {
  return workspace.textDocuments.find((document) => isSameUri(document.uri, uri));
}

/** The encoding that VS Code uses for a file unless told otherwise. */
function getDefaultEncoding(uri: Uri): string {
  return workspace.getConfiguration("files", uri).get("encoding", "utf8");
}

/** Tells a notebook's tab from one that has its JSON as text. */
export function toNotebookTabUri(notebook: Uri): Uri {
  return notebook.with({ fragment: "notebook" });
}

/** Undefined unless the tab is a text or notebook editor. */
export function getTabUri(tab: Tab | undefined): Uri | undefined {
  if (tab?.input instanceof TabInputNotebook) return toNotebookTabUri(tab.input.uri);
  return tab?.input instanceof TabInputText ? tab.input.uri : undefined;
}

/**
 * Resolves as soon as the file's tab is active, even if its text is still loading. `showTextDocument` would read
 * the file first: meanwhile keys would go to the old tab, and the new tab would then cover anything opened since.
 */
export async function openTab(uri: Uri, options: TextDocumentShowOptions): Promise<void> {
  const previousTab = window.tabGroups.activeTabGroup.activeTab;
  await new Promise<unknown>((resolve, reject) => {
    const listener = window.tabGroups.onDidChangeTabs(() => {
      const activeTab = window.tabGroups.activeTabGroup.activeTab;
      if (activeTab !== previousTab && isSameUri(getTabUri(activeTab), uri)) resolve(undefined);
    });
    void commands
      .executeCommand("vscode.openWith", uri, "default", { preview: true, ...options })
      .then(resolve, reject)
      .then(() => void listener.dispose());
  });
}

/** Lets hits that are not checked out locally open from the cluster's copy. VS Code makes such documents read-only. */
export function registerClusterContentProvider(server: Server): Disposable {
  return workspace.registerTextDocumentContentProvider(CLUSTER_SCHEME, {
    provideTextDocumentContent: async (uri, cancellation) =>
      (await server.request("xun/content", { uri: uri.toString() }, cancellation)).text,
  });
}
