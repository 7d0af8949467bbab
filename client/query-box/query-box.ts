import {
  commands,
  Disposable,
  l10n,
  Uri,
  type WebviewView,
  type WebviewViewProvider,
  window,
  workspace,
} from "vscode";
import type { Server } from "../connection/server";
import type { SearchStore } from "../search/history";
import { formatSortOrder } from "../search/labels";
import { BLANK_REPLACE, type Search } from "../search/search";
import type { SearchSession } from "../search/session";
import type { ResultsTree } from "../tree/results-tree";
import { formatSummary, listNotices } from "../tree/summary";
import type { TypeAhead } from "../workbench/type-ahead";
import { isSameUri } from "../workbench/uri";
import { renderHtml } from "./html";
import type { Chip, Form, FromWebview, SearchReport, ToWebview } from "./messages";

const VIEW_ID = "xun.query";
/** If the webview never loads, keys stop being held after this long. */
const LOAD_TIMEOUT_MS = 20_000;

/**
 * The extension host's side of the query box. The search state stays in the session, so the webview can be disposed
 * of and recreated at any time.
 */
export class QueryBox implements WebviewViewProvider, Disposable {
  /** Set once the webview's script has sent "ready". */
  private view?: WebviewView;
  /** Messages to send when the webview is ready. */
  private queued: ToWebview[] = [];
  private lastEdit = 0;
  /** Resolves the pending `waitForFocus` calls. */
  private endFocusWait?: () => void;
  private readonly subscriptions: Disposable;

  constructor(
    private readonly extensionUri: Uri,
    private readonly server: Server,
    private readonly session: SearchSession,
    private readonly store: SearchStore,
    private readonly typeAhead: TypeAhead,
    private readonly tree: ResultsTree,
  ) {
    this.subscriptions = Disposable.from(
      window.registerWebviewViewProvider(VIEW_ID, this, {
        webviewOptions: { retainContextWhenHidden: true },
      }),
      session.onDidEdit(() => this.sendForm()),
      session.onDidChange(() => this.sendReport()),
      server.onDidChangeState(() => this.sendReport()),
      store.onDidChangeHistory(() => this.sendHistory()),
    );
  }

  resolveWebviewView(view: WebviewView): void {
    const assets = Uri.joinPath(this.extensionUri, "dist", "webview");
    view.webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [assets] };
    view.webview.html = renderHtml(view.webview, assets);
    view.webview.onDidReceiveMessage((message: FromWebview) => void this.onMessage(view, message));
    view.onDidDispose(() => {
      if (this.view === view) this.view = undefined;
    });
  }

  /**
   * Asks the webview to take the focus itself. If VS Code focused it, keys would be lost until shortly after the
   * page had loaded. While it loads, the results view has the focus, because keys can be held there.
   */
  async focus(field: "query" | "replacement" = "query"): Promise<void> {
    const keys: ToWebview[] = [];
    let deliver = (message: ToWebview): void => void keys.push(message);
    const cancellation = new AbortController();
    const onHeldKey = (key: string): void =>
      key === "Escape" ? cancellation.abort() : deliver({ type: "heldKey", key });
    await this.typeAhead.hold(onHeldKey, async () => {
      if (!this.view?.visible) {
        await commands.executeCommand("xun.results.focus");
        await commands.executeCommand(`${VIEW_ID}.focus`, { preserveFocus: true });
      }
      if (cancellation.signal.aborted) return;
      deliver = (message) => (this.view ? this.send(message) : void this.queued.push(message));
      [{ type: "focus", field } as const, ...keys].forEach(deliver);
      await this.waitForFocus(cancellation.signal);
      this.queued = [];
    });
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private waitForFocus(signal: AbortSignal): Promise<void> {
    return new Promise((resolve) => {
      const earlier = this.endFocusWait;
      const stop = (): void => {
        clearTimeout(timer);
        this.endFocusWait = undefined;
        earlier?.();
        resolve();
      };
      const timer = setTimeout(stop, LOAD_TIMEOUT_MS);
      signal.addEventListener("abort", stop);
      this.endFocusWait = stop;
    });
  }

  private onMessage(view: WebviewView, message: FromWebview): unknown {
    const { session, store } = this;
    switch (message.type) {
      case "ready":
        this.view = view;
        this.lastEdit = 0;
        this.sendForm();
        this.sendHistory();
        this.sendReport();
        for (const queued of this.queued.splice(0)) this.send(queued);
        return undefined;
      case "focused":
        this.endFocusWait?.();
        return message.hasFocus || commands.executeCommand(`${VIEW_ID}.focus`);
      case "edit":
        this.lastEdit = message.number;
        this.applyEdit(message.change);
        return undefined;
      case "resized":
        this.tree.resize(message.metrics);
        return undefined;
      case "submit":
        store.addToHistory(session.search);
        return session.similarTo ? session.reload() : session.updateFromQueryBox({});
      case "remember":
        store.addToHistory(session.search);
        return undefined;
      case "acceptSuggestion":
        return session.update({ query: session.results?.response?.suggestion ?? session.search.query });
      case "removeChip":
        return session.update(buildChips(session).find(({ id }) => id === message.id)?.removal ?? {});
      case "focusResults":
        return this.tree.focus();
      case "replaceAll":
        store.addToHistory(session.search);
        return commands.executeCommand("xun.replaceAll");
    }
  }

  /** An edit changes one field. A change to the replacement must not search again, which would undo dismissals. */
  private applyEdit(change: Partial<Form>): void {
    const { session } = this;
    if (Object.keys(change).some((field) => field in BLANK_REPLACE))
      session.updateReplace(change, { isFromQueryBox: true });
    else void session.updateFromQueryBox(change);
  }

  private sendForm(): void {
    const { query, mode, caseSensitive, wholeWord, include, exclude, scopes = [] } = this.session.search;
    const form = { query, mode, caseSensitive, wholeWord, include, exclude, scopes, ...this.session.replace };
    this.send({ type: "form", form, lastEdit: this.lastEdit });
  }

  private sendReport(): void {
    this.send({ type: "report", report: buildReport(this.server, this.session) });
  }

  private sendHistory(): void {
    this.send({ type: "history", queries: this.store.history.map(({ query }) => query) });
  }

  private send(message: ToWebview): void {
    void this.view?.webview.postMessage(message);
  }
}

function buildReport(server: Server, session: SearchSession): SearchReport {
  const { results, error } = session;
  const notices = listNotices(session);
  return {
    announcement: [formatSummary(server, session), ...notices].join(" · "),
    canReplace: results !== undefined && results.count?.files !== 0,
    error,
    suggestion: results?.response?.suggestion,
    notices: results?.hits.length ? [] : notices,
    chips: buildChips(session).map(({ id, icon, label, removeLabel }) => ({ id, icon, label, removeLabel })),
  };
}

/** The chips to show, each with the change to the search that removes it. */
function buildChips({ search, similarTo }: SearchSession): (Chip & { removal: Partial<Search> })[] {
  const chips: [icon: string, label: string, removal: Partial<Search>][] = [];
  if (similarTo) chips.push(["files", l10n.t("Similar to {0}", similarTo.name), {}]);
  if (search.within)
    chips.push(["folder", formatFolderName(Uri.parse(search.within)), { within: undefined }]);
  for (const filter of search.filters) {
    chips.push(["filter", filter, { filters: search.filters.filter((other) => other !== filter) }]);
  }
  if (search.sort !== "relevance")
    chips.push(["sort-precedence", formatSortOrder(search.sort), { sort: "relevance" }]);
  return chips.map(([icon, label, removal]) => ({
    id: `${icon} ${label}`,
    icon,
    label,
    removal,
    removeLabel: l10n.t("Remove {0}", label),
  }));
}

function formatFolderName(uri: Uri): string {
  const root = workspace.workspaceFolders?.find((folder) => isSameUri(folder.uri, uri));
  return root?.name ?? workspace.asRelativePath(uri);
}
