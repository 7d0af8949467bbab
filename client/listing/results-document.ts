// The commands that copy all results, open them as a document, and run that document's search again.

import {
  type CancellationToken,
  CancellationTokenSource,
  commands,
  Diagnostic,
  Disposable,
  env,
  l10n,
  languages,
  ProgressLocation,
  Range,
  type TextDocument,
  type Uri,
  window,
  workspace,
  WorkspaceEdit,
} from "vscode";
import type { PageParams } from "../../shared/search";
import { readSetting } from "../connection/settings";
import { getTabUri, type HitTarget, openTarget } from "../editors/open-hit";
import { formatDisplayPath, LOCAL_WORDING } from "../search/labels";
import { resolveParams } from "../search/scopes";
import { isBlank, type Search } from "../search/search";
import type { SearchSession } from "../search/session";
import type { WorkingSetTracker } from "../search/working-set";
import { registerCommands } from "../workbench/commands";
import { errorMessage, UserError } from "../workbench/notifications";
import { buildBody, type FoundHits, listShortfalls } from "./body";
import { findLinkedRows, readRows, registerEditorFeatures } from "./editor-features";
import { countHeaderRows, findQueryRow, formatHeader, type Header, HeaderError, parseHeader } from "./header";
import { buildListing } from "./listing";
import { buildResultsUri, RESULTS_SCHEME, ResultsFiles, type Similarity } from "./results-files";

const PAGE = { limit: 5000, maxLines: 1000 };
/** Related files only fill a page of this size, as do similar files. */
const MAX_LOOSE_FILES = 40;

/** What a document asks for. */
type DocumentSearch = Header & { similarTo?: Similarity };

export function registerResultsDocument(session: SearchSession, tracker: WorkingSetTracker): Disposable {
  const documents = new ResultsDocuments(session, tracker);
  return Disposable.from(
    documents,
    registerCommands({
      "xun.openAsDocument": () => documents.open(),
      "xun.searchAgain": (uri?: Uri) => documents.searchAgain(uri),
      "xun.openTarget": (target?: HitTarget) => (target ? documents.openHit(target) : documents.onEnter()),
      "xun.copyAll": async () => {
        const found = await (await session.waitForResults()).fetchAll({ ...PAGE, context: 0 });
        const header = listShortfalls(found).map((note) => `# ${note}`);
        await env.clipboard.writeText(
          buildListing(found.hits, formatDisplayPath, { header, wording: LOCAL_WORDING }).text,
        );
      },
    }),
  );
}

class ResultsDocuments implements Disposable {
  private readonly files = new ResultsFiles();
  private readonly diagnostics = languages.createDiagnosticCollection("xun");
  private readonly runningSearches = new WeakMap<TextDocument, CancellationTokenSource>();
  private readonly subscriptions = Disposable.from(
    this.diagnostics,
    workspace.registerFileSystemProvider(RESULTS_SCHEME, this.files, { isCaseSensitive: true }),
    registerEditorFeatures(this.files),
    workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (contentChanges.length > 0 && isResults(document.uri)) this.diagnostics.delete(document.uri);
    }),
    workspace.onDidCloseTextDocument((document) => isResults(document.uri) && this.onClosed(document)),
  );
  /** Documents that have their results, and no tab yet. */
  private readonly opening = new Set<Uri>();

  constructor(
    private readonly session: SearchSession,
    private readonly tracker: WorkingSetTracker,
  ) {}

  async open(): Promise<void> {
    const results = await this.session.waitForResults();
    const { search, similarTo } = this.session;
    const context = readSetting("contextLines");
    const found = await fetchWithIndent(context, (page) => results.fetchAll(page));
    const header = formatHeader({ search, context });
    const title = formatSimilarity(similarTo);
    const { text, rows } = buildBody(found, title);
    const uri = buildResultsUri(title ?? search.query, { header, similarTo });
    Object.assign(this.files.get(uri), { content: Buffer.from(`${header}\n\n${text}`), rows, similarTo });
    const queryEnd = header.indexOf("\n");
    this.opening.add(uri);
    try {
      await window.showTextDocument(uri, { preview: false, selection: new Range(0, queryEnd, 0, queryEnd) });
    } finally {
      this.opening.delete(uri);
    }
  }

  async openHit(target: HitTarget): Promise<void> {
    this.tracker.recordChoice(target.uri);
    await openTarget(target);
  }

  /** Searches again from the header, opens a hit from its row, and anywhere else breaks the line. */
  async onEnter(): Promise<void> {
    const editor = window.activeTextEditor;
    if (!editor || !isResults(editor.document.uri)) return;
    const { document, selection } = editor;
    if (selection.active.line < countHeaderRows(readRows(document))) return this.searchAgain(document.uri);
    const linked = findLinkedRows(document, this.files).at(selection.active.line);
    await (linked ? this.openHit(linked.target) : commands.executeCommand("type", { text: "\n" }));
  }

  /** A search that fails marks its cause in the header, and leaves the document as it is. */
  async searchAgain(uri = window.activeTextEditor?.document.uri): Promise<void> {
    if (!uri || !isResults(uri)) return;
    const edited = await workspace.openTextDocument(uri);
    let wanted: DocumentSearch;
    try {
      wanted = this.readSearch(edited);
    } catch (error) {
      throw this.markError(edited, error);
    }
    const document = await renameFor(wanted, edited);
    const running = new CancellationTokenSource();
    this.runningSearches.get(document)?.cancel();
    this.runningSearches.set(document, running);
    this.diagnostics.delete(document.uri);
    try {
      await window.withProgress({ location: ProgressLocation.Window, title: "Xun Search" }, () =>
        this.refresh(document, wanted, running.token),
      );
    } catch (error) {
      if (!running.token.isCancellationRequested) throw this.markError(document, error);
    }
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private readSearch(document: TextDocument): DocumentSearch {
    const header = parseHeader(readRows(document), readSetting("contextLines"));
    if (!isBlank(header.search)) return header;
    const { similarTo } = this.files.get(document.uri);
    if (!similarTo) throw new UserError(l10n.t("Type what to search for after {0}", "# Query:"));
    return { ...header, similarTo };
  }

  private async refresh(
    document: TextDocument,
    { search, context, similarTo }: DocumentSearch,
    cancellation: CancellationToken,
  ): Promise<void> {
    const found = await fetchWithIndent(context, (page) =>
      similarTo
        ? this.fetchSimilar(similarTo, page, cancellation)
        : this.fetchHits(search, page, cancellation),
    );
    const { text, rows } = buildBody(found, formatSimilarity(similarTo));
    // VS Code refuses an edit to a text that has changed meanwhile, as it does while the user types on.
    for (let version = 0; version !== document.version;) {
      if (cancellation.isCancellationRequested) return;
      version = document.version;
      this.files.get(document.uri).rows = rows;
      if (await workspace.applyEdit(buildBodyEdit(document, text))) break;
    }
    await document.save();
  }

  private async fetchHits(
    search: Search,
    page: PageParams,
    cancellation: CancellationToken,
  ): Promise<FoundHits> {
    const { server } = this.session;
    const params = { ...(await resolveParams(search)), ...page, workingSet: this.tracker.capture() };
    const exact = await server.request("xun/search", { ...params, related: false }, cancellation);
    if (exact.hits.length >= MAX_LOOSE_FILES)
      return { ...exact, isTruncated: exact.hits.length === page.limit };
    const loose = await server.request("xun/search", { ...params, limit: MAX_LOOSE_FILES }, cancellation);
    return { ...loose, isTruncated: false };
  }

  private async fetchSimilar(
    { uri, text }: Similarity,
    page: PageParams,
    cancellation: CancellationToken,
  ): Promise<FoundHits> {
    const params = { uri, text, ...page, limit: MAX_LOOSE_FILES };
    return {
      ...(await this.session.server.request("xun/similar", params, cancellation)),
      isTruncated: false,
    };
  }

  private markError(document: TextDocument, error: unknown): UserError {
    const isInHeader = error instanceof HeaderError;
    const message = isInHeader
      ? l10n.t("The header has “{0}” where it takes: {1}", error.found, error.expected.join(", "))
      : errorMessage(error);
    const row = isInHeader ? error.row : findQueryRow(readRows(document));
    this.diagnostics.set(document.uri, [new Diagnostic(document.lineAt(row).range, message)]);
    return error instanceof UserError ? error : new UserError(message);
  }

  private onClosed(document: TextDocument): void {
    this.runningSearches.get(document)?.cancel();
    this.diagnostics.delete(document.uri);
    // A document also closes when it is renamed or given another language, and its tab then stays.
    const shown = window.tabGroups.all.flatMap(({ tabs }) => tabs.flatMap((tab) => getTabUri(tab) ?? []));
    const loaded = workspace.textDocuments.filter((other) => other !== document).map(({ uri }) => uri);
    this.files.keepOnly([...shown, ...loaded, ...this.opening].filter(isResults));
  }
}

function isResults({ scheme }: Uri): boolean {
  return scheme === RESULTS_SCHEME;
}

function formatSimilarity(similarTo: Similarity | undefined): string | undefined {
  return similarTo && l10n.t("Similar to {0}", similarTo.name);
}

/**
 * The name is the tab's title, and the URI is all that a reload keeps. VS Code moves the tab to the new URI, but drops
 * its focus. So this comes before the search: after a slow one, taking the focus back could take it from elsewhere.
 */
async function renameFor(
  { similarTo, ...header }: DocumentSearch,
  document: TextDocument,
): Promise<TextDocument> {
  const title = formatSimilarity(similarTo) ?? header.search.query;
  const uri = buildResultsUri(title, { header: formatHeader(header), similarTo }, document.uri);
  if (uri.query === document.uri.query) return document;
  await document.save();
  // The user has typed on, and those edits would be lost.
  if (document.isDirty) return document;
  const editor = window.activeTextEditor;
  await workspace.fs.rename(document.uri, uri, { overwrite: true });
  if (editor?.document !== document) return workspace.openTextDocument(uri);
  const { viewColumn, selection } = editor;
  return (await window.showTextDocument(uri, { viewColumn, selection, preview: false })).document;
}

function fetchWithIndent(
  context: number,
  fetch: (page: PageParams) => Promise<FoundHits>,
): Promise<FoundHits> {
  // The whole lines of many minified files can be too large an answer. Any other error comes again.
  return fetch({ ...PAGE, context, wholeLines: true }).catch(() => fetch({ ...PAGE, context }));
}

/** Starts below the header where it can, so that a cursor at the header's end stays there. */
function buildBodyEdit(document: TextDocument, body: string): WorkspaceEdit {
  const firstRow = countHeaderRows(readRows(document));
  const range = document.validateRange(new Range(firstRow, 0, document.lineCount, 0));
  const edit = new WorkspaceEdit();
  edit.replace(document.uri, range, `${firstRow < document.lineCount ? "\n" : "\n\n"}${body}`);
  return edit;
}
