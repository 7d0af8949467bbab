import {
  Disposable,
  DocumentLink,
  env,
  l10n,
  languages,
  Range,
  type TextEditor,
  Uri,
  window,
  workspace,
} from "vscode";
import { readSetting } from "../connection/settings";
import { createMatchDecoration } from "../editors/highlights";
import { type HitLocation, openLocation, toLocation } from "../editors/open-hit";
import { formatDisplayPath, formatFileCount } from "../search/labels";
import type { SearchSession } from "../search/session";
import type { WorkingSetTracker } from "../search/working-set";
import { registerCommands } from "../workbench/commands";
import { buildListing, type Listing, type ListingEntry } from "./listing";

const SCHEME = "xun-results";
const MAX_FILES = 5000;
const MAX_LINES_PER_FILE = 1000;
const MAX_TITLE_LENGTH = 30;

/** Registers the commands that copy all results, or open them as a read-only document with context lines and links. */
export function registerResultsDocument(session: SearchSession, tracker: WorkingSetTracker): Disposable {
  const listings = new Map<string, Listing>();
  const matchDecoration = createMatchDecoration();
  const pathDecoration = window.createTextEditorDecorationType({ fontWeight: "bold" });

  async function list(context: number, title?: string, topLevel?: string): Promise<Listing> {
    const results = await session.waitForResults();
    const { hits, isTruncated, complete } = await results.fetchAll({
      limit: MAX_FILES,
      maxLines: MAX_LINES_PER_FILE,
      context,
    });
    const header = [
      title && `# ${title} · ${formatFileCount(hits.length)}`,
      isTruncated && `# ${l10n.t("Only the first {0} are listed.", formatFileCount(MAX_FILES))}`,
      !complete && `# ${l10n.t("These results are incomplete.")}`,
    ];
    return buildListing(hits, formatDisplayPath, {
      header: header.filter((line) => typeof line === "string"),
      topLevel,
    });
  }

  async function openDocument(): Promise<void> {
    const title = session.similarTo ? l10n.t("Similar to {0}", session.similarTo.name) : session.search.query;
    const listing = await list(readSetting("contextLines"), title, l10n.t("(top level)"));
    const name = Array.from(title.replace(/[\s/\\]+/g, " "))
      .slice(0, MAX_TITLE_LENGTH)
      .join("");
    // The parentheses stop VS Code from choosing the document's language by a query such as "a.json".
    const uri = Uri.from({ scheme: SCHEME, path: `Xun (${name})`, query: String(Date.now()) });
    listings.set(uri.query, listing);
    await window.showTextDocument(uri, { preview: false });
  }

  const findListing = (uri: Uri): Listing | undefined =>
    uri.scheme === SCHEME ? listings.get(uri.query) : undefined;

  function decorate(editor: TextEditor): void {
    const entries = findListing(editor.document.uri)?.entries;
    if (!entries) return;
    const matches = entries.flatMap(({ row, highlights }) =>
      highlights.map(([start, end]) => new Range(row, start, row, end)),
    );
    editor.setDecorations(matchDecoration, matches);
    editor.setDecorations(pathDecoration, entries.filter(({ source }) => !source).map(toLabelRange));
  }

  return Disposable.from(
    matchDecoration,
    pathDecoration,
    registerCommands({
      "xun.openAsDocument": openDocument,
      "xun.copyAll": async () => env.clipboard.writeText((await list(0)).text),
      "xun.openTarget": async (location?: HitLocation) => {
        const editor = window.activeTextEditor;
        const entries = editor && findListing(editor.document.uri)?.entries;
        const atCursor = entries?.find(({ row }) => row === editor?.selection.active.line);
        const chosen = location ?? (atCursor && toEntryLocation(atCursor));
        if (!chosen) return;
        tracker.recordChoice(chosen.uri);
        await openLocation(chosen);
      },
    }),
    workspace.registerTextDocumentContentProvider(SCHEME, {
      provideTextDocumentContent: (uri) =>
        findListing(uri)?.text ?? l10n.t("These results are gone. Search again."),
    }),
    languages.registerDocumentLinkProvider(
      { scheme: SCHEME },
      { provideDocumentLinks: ({ uri }) => findListing(uri)?.entries.map(createLink) },
    ),
    window.onDidChangeVisibleTextEditors((editors) => editors.forEach(decorate)),
    workspace.onDidCloseTextDocument((document) => {
      // Changing a document's language also fires this event, and reopens the document at once.
      setImmediate(
        () => document.isClosed && findListing(document.uri) && listings.delete(document.uri.query),
      );
    }),
  );
}

function toLabelRange({ row, source, labelLength }: ListingEntry): Range {
  return new Range(row, source ? labelLength - String(source.line + 1).length : 0, row, labelLength);
}

function toEntryLocation({ hit, source }: ListingEntry): HitLocation {
  return toLocation(hit, source);
}

/** Links to a command, because a file link cannot specify an encoding. */
function createLink(entry: ListingEntry): DocumentLink {
  // VS Code decodes a command link's arguments once more than it encodes them.
  const query = encodeURIComponent(JSON.stringify([toEntryLocation(entry)]));
  const link = new DocumentLink(
    toLabelRange(entry),
    Uri.from({ scheme: "command", path: "xun.openTarget", query }),
  );
  link.tooltip = l10n.t("Open");
  return link;
}
