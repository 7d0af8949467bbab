// Read-only views of documents' text. They follow their files, and say which page, slide or cell a line is in.

import {
  type CancellationToken,
  commands,
  Disposable,
  EventEmitter,
  InlayHint,
  l10n,
  languages,
  Position,
  type Range,
  StatusBarAlignment,
  type TextDocument,
  type Uri,
  window,
  workspace,
} from "vscode";
import type { HitLocation, LineLocation } from "../../shared/search";
import type { Server } from "../connection/server";
import { formatLocation } from "../search/labels";
import { registerCommands } from "../workbench/commands";
import { escapeIcons } from "../workbench/escape";
import { openInOwnProgram } from "./own-program";
import { findViewedEncoding, toViewedFile, VIEW_SCHEME } from "./view-uri";

/** Its defaults in package.json wrap the lines and hide their numbers. */
const VIEW_LANGUAGE = "xun-document";
/** Just before the cursor's line and column. */
const STATUS_PRIORITY = 101;

interface View {
  /** The file's size and time when it was read. */
  stamp?: string;
  locations: LineLocation[];
}

/** Loads a view, in its language before it has a tab: lines that wrap later would push the match out of sight. */
export async function loadView(uri: Uri): Promise<TextDocument> {
  return setViewLanguage(await workspace.openTextDocument(uri));
}

export class DocumentViews implements Disposable {
  private readonly views = new Map<string, View>();
  private readonly changeEmitter = new EventEmitter<Uri>();
  private readonly hintsEmitter = new EventEmitter<void>();
  private readonly statusItem = window.createStatusBarItem(
    "xun.location",
    StatusBarAlignment.Right,
    STATUS_PRIORITY,
  );
  private readonly subscriptions: Disposable;

  constructor(private readonly server: Server) {
    this.statusItem.name = l10n.t("Place in the Document");
    this.subscriptions = Disposable.from(
      this.changeEmitter,
      this.hintsEmitter,
      this.statusItem,
      workspace.registerTextDocumentContentProvider(VIEW_SCHEME, {
        onDidChange: this.changeEmitter.event,
        provideTextDocumentContent: (uri, cancellation) => this.read(uri, cancellation),
      }),
      languages.registerInlayHintsProvider(
        { scheme: VIEW_SCHEME },
        {
          onDidChangeInlayHints: this.hintsEmitter.event,
          provideInlayHints: ({ uri }, range) => this.listHints(uri, range),
        },
      ),
      registerCommands({
        "xun.openInProgram": (view: Uri | undefined = window.activeTextEditor?.document.uri) =>
          view?.scheme === VIEW_SCHEME && openViewedFile(view),
      }),
      server.onDidInvalidateResults(() => void this.refreshChanged()),
      // VS Code also opens views by itself, as for Go Back.
      workspace.onDidOpenTextDocument((document) => isView(document) && void setViewLanguage(document)),
      workspace.onDidCloseTextDocument(
        // A change of language is reported as a close too.
        (document) => isView(document) && document.isClosed && this.views.delete(document.uri.toString()),
      ),
      window.onDidChangeActiveTextEditor(() => this.showPlace()),
      window.onDidChangeTextEditorSelection(() => this.showPlace()),
    );
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private async read(uri: Uri, cancellation: CancellationToken): Promise<string> {
    const file = toViewedFile(uri);
    const params = { uri: file.toString() };
    const view = this.views.get(uri.toString()) ?? { locations: [] };
    this.views.set(uri.toString(), view);
    // Also if the read fails, so that a file which is damaged now is not tried at each change of the index.
    view.stamp = await readStamp(file);
    const { text } = await this.server.request("xun/content", params, cancellation);
    view.locations = await this.server.request("xun/locations", params, cancellation);
    this.hintsEmitter.fire();
    this.showPlace();
    return text;
  }

  /** A view of a file that is gone keeps its text. */
  private async refreshChanged(): Promise<void> {
    for (const { uri } of workspace.textDocuments.filter(isView)) {
      const stamp = await readStamp(toViewedFile(uri));
      if (stamp !== undefined && stamp !== this.views.get(uri.toString())?.stamp)
        this.changeEmitter.fire(uri);
    }
  }

  private listHints(uri: Uri, { start, end }: Range): InlayHint[] {
    return this.getLocations(uri)
      .filter(({ line, location }) => line >= start.line && line <= end.line && needsHint(location))
      .map(({ line, location }) =>
        Object.assign(new InlayHint(new Position(line, 0), formatLocation(location)), { paddingRight: true }),
      );
  }

  private showPlace(): void {
    const editor = window.activeTextEditor;
    const current =
      editor &&
      this.getLocations(editor.document.uri).findLast(({ line }) => line <= editor.selection.start.line);
    if (!current) {
      this.statusItem.hide();
      return;
    }
    this.statusItem.text = escapeIcons(formatLocation(current.location));
    this.statusItem.show();
  }

  private getLocations(uri: Uri): LineLocation[] {
    return this.views.get(uri.toString())?.locations ?? [];
  }
}

function isView({ uri }: TextDocument): boolean {
  return uri.scheme === VIEW_SCHEME;
}

/** A sheet's own line is its name already. */
function needsHint({ page, slide, cell }: HitLocation): boolean {
  return (page ?? slide ?? cell) !== undefined;
}

/** A text file's own program is the editor. The system's would run a script. */
async function openViewedFile(view: Uri): Promise<void> {
  const [file, encoding] = [toViewedFile(view), findViewedEncoding(view)];
  if (encoding === undefined) return openInOwnProgram(file);
  const line = window.activeTextEditor?.selection.start.line ?? 0;
  await commands.executeCommand("xun.openTarget", { uri: file.toString(), encoding, line, start: 0, end: 0 });
}

/** A text file, also a gzipped one, has lines of its own, and stays plain text. */
function setViewLanguage(document: TextDocument): TextDocument | Thenable<TextDocument> {
  const { languageId, uri } = document;
  const isSettled =
    languageId !== "plaintext" || /\.gz$/i.test(uri.path) || findViewedEncoding(uri) !== undefined;
  return isSettled ? document : languages.setTextDocumentLanguage(document, VIEW_LANGUAGE);
}

async function readStamp(file: Uri): Promise<string | undefined> {
  if (file.scheme !== "file") return undefined;
  return workspace.fs.stat(file).then(
    ({ size, mtime }) => `${size} ${mtime}`,
    () => undefined,
  );
}
