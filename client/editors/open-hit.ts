import {
  commands,
  type Disposable,
  Range,
  type Tab,
  TabInputText,
  type TextDocument,
  type TextDocumentShowOptions,
  Uri,
  window,
  workspace,
} from "vscode";
import { CLUSTER_SCHEME } from "../../shared/protocol";
import type { Hit, HitLine } from "../../shared/search";
import type { Server } from "../connection/server";
import { showError } from "../workbench/notifications";
import { isSameUri } from "../workbench/uri";

/** A place to open. It is plain data, since links carry it as JSON. */
export interface HitLocation extends Pick<Hit, "uri" | "encoding"> {
  line: number;
  start: number;
  end: number;
}

/** Without a line, the file's start: a hit by file name or by filters alone has none. */
export function toLocation(
  { uri, encoding }: Hit,
  line?: Pick<HitLine, "line" | "ranges">,
  matchIndex = 0,
): HitLocation {
  const [start, end] = line?.ranges.at(matchIndex) ?? [0, 0];
  return { uri, encoding, line: line?.line ?? 0, start, end };
}

export function toRange({ line, start, end }: HitLocation): Range {
  return new Range(line, start, line, end);
}

type EncodedFile = Pick<Hit, "uri" | "encoding">;

/** Each opening overrules those before it, which may still be reading their files. */
let latestOpenId = 0;

/** Resolves when the target's tab is in front, or the opening is overruled or no longer wanted. */
export async function openLocation(
  location: HitLocation,
  options: TextDocumentShowOptions = {},
  isWanted = (): boolean => true,
): Promise<void> {
  const openId = ++latestOpenId;
  const mustWait = mayOpenGarbled(location);
  // Asked for first, so that a new tab shares this reading of the file, and its encoding.
  const loading = loadDocument(location);
  if (mustWait) await loading;
  else loading.catch(showError);
  if (openId !== latestOpenId || !isWanted()) return;
  await openTab(Uri.parse(location.uri), { ...options, selection: toRange(location) });
}

/** The file in the encoding that Xun read it in, unless the user has edited it or chosen another. */
export async function loadDocument(file: EncodedFile): Promise<TextDocument> {
  const uri = Uri.parse(file.uri);
  if (uri.scheme !== "file") return workspace.openTextDocument(uri);
  const open = findOpenDocument(uri);
  if (open && shouldKeepEncoding(open, file)) return open;
  if (file.encoding === "utf8") {
    // ASCII reads the same in the usual encoding, which is the one that new text should be saved in.
    const document = await workspace.openTextDocument(uri);
    if (document.encoding.startsWith("utf8") || !/[^\0-\x7f]/.test(document.getText())) return document;
  }
  return workspace.openTextDocument(uri, { encoding: file.encoding });
}

/** Whether a tab could show the file in a wrong encoding until it is read again. An edit then would ruin it. */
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

function findOpenDocument(uri: Uri): TextDocument | undefined {
  return workspace.textDocuments.find((document) => isSameUri(document.uri, uri));
}

/** What the editor reads a file as, left to itself. */
export function getDefaultEncoding(uri: Uri): string {
  return workspace.getConfiguration("files", uri).get("encoding", "utf8");
}

/** Nothing, for a tab that is not a text editor's. */
export function getTabUri(tab: Tab | undefined): Uri | undefined {
  return tab?.input instanceof TabInputText ? tab.input.uri : undefined;
}

/**
 * Resolves as soon as the file's tab is in front, though its text may still be loading. `showTextDocument` would
 * read the file first: keys would go on into the old tab, and the new one would cover whatever was opened meanwhile.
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

/** Opens the cluster's copy of a file that is not checked out. The editor keeps such documents read-only. */
export function registerClusterContentProvider(server: Server): Disposable {
  return workspace.registerTextDocumentContentProvider(CLUSTER_SCHEME, {
    provideTextDocumentContent: async (uri, cancellation) =>
      (await server.request("xun/content", { uri: uri.toString() }, cancellation)).text,
  });
}
