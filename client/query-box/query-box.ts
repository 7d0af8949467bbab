import { commands, Disposable, Uri, type WebviewView, type WebviewViewProvider, window } from "vscode";
import type { Server } from "../connection/server";
import type { SearchMemory } from "../search/memory";
import type { SearchSession } from "../search/session";
import type { TypeAhead } from "../type-ahead";
import type { FromWebview, ToWebview } from "./messages";
import { pageFor } from "./page";
import { chipsOf, reportOf } from "./report";

const VIEW = "xun.query";
/** The keyboard is given back after this long, should the box never load. */
const LOAD_MILLISECONDS = 20_000;

/** The extension's side of the query box. The search lives here, so the webview can come and go. */
export class QueryBox implements WebviewViewProvider, Disposable {
  /** Set once its script listens. */
  private view?: WebviewView;
  /** Messages that wait for it. */
  private queued: ToWebview[] = [];
  private lastEdit = 0;
  /** Ends the wait for the box to take the focus. */
  private stopFocusing?: () => void;
  private readonly subscriptions: Disposable;

  constructor(
    private readonly extensionUri: Uri,
    private readonly server: Server,
    private readonly session: SearchSession,
    private readonly memory: SearchMemory,
    private readonly typeAhead: TypeAhead,
  ) {
    this.subscriptions = Disposable.from(
      window.registerWebviewViewProvider(VIEW, this, { webviewOptions: { retainContextWhenHidden: true } }),
      session.onDidEdit(() => this.sendForm()),
      session.onDidChange(() => this.sendReport()),
      server.onDidChangeState(() => this.sendReport()),
      memory.onDidChangeHistory(() => this.sendHistory()),
    );
  }

  resolveWebviewView(view: WebviewView): void {
    const assets = Uri.joinPath(this.extensionUri, "dist", "webview");
    view.webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [assets] };
    view.webview.html = pageFor(view.webview, assets);
    view.webview.onDidReceiveMessage((message: FromWebview) => void this.receive(view, message));
    view.onDidDispose(() => {
      if (this.view === view) this.view = undefined;
    });
  }

  /**
   * The box takes the focus itself. When the editor gives a webview the focus, keys go nowhere until the page has
   * loaded, and for a moment even after that. Meanwhile the results have it, where keys can be held.
   */
  async focus(): Promise<void> {
    const keys: ToWebview[] = [];
    let deliver = (message: ToWebview): void => void keys.push(message);
    const cancellation = new AbortController();
    const takeKey = (key: string): void =>
      key === "Escape" ? cancellation.abort() : deliver({ type: "heldKey", key });
    await this.typeAhead.hold(takeKey, async () => {
      if (!this.view?.visible) {
        await commands.executeCommand("xun.results.focus");
        await commands.executeCommand(`${VIEW}.focus`, { preserveFocus: true });
      }
      if (cancellation.signal.aborted) return;
      deliver = (message) => (this.view ? this.send(message) : void this.queued.push(message));
      [{ type: "focus" } as const, ...keys].forEach(deliver);
      await this.focusTaken(cancellation.signal);
      this.queued = [];
    });
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private focusTaken(signal: AbortSignal): Promise<void> {
    return new Promise((resolve) => {
      const earlier = this.stopFocusing;
      const stop = (): void => {
        clearTimeout(timer);
        this.stopFocusing = undefined;
        earlier?.();
        resolve();
      };
      const timer = setTimeout(stop, LOAD_MILLISECONDS);
      signal.addEventListener("abort", stop);
      this.stopFocusing = stop;
    });
  }

  private receive(view: WebviewView, message: FromWebview): unknown {
    const { session, memory } = this;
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
        this.stopFocusing?.();
        return message.hasFocus || commands.executeCommand(`${VIEW}.focus`);
      case "edit":
        this.lastEdit = message.number;
        return session.type(message.change);
      case "submit":
        memory.remember(session.search);
        return session.similarTo ? session.reload() : session.type({});
      case "remember":
        memory.remember(session.search);
        return undefined;
      case "acceptSuggestion":
        return session.set({ query: session.results?.answer?.suggestion ?? session.search.query });
      case "removeChip":
        return session.set(chipsOf(session).find(({ id }) => id === message.id)?.removal ?? {});
      case "focusResults":
        return commands.executeCommand("xun.results.focus");
      case "help":
        return commands.executeCommand("xun.showSyntax");
    }
  }

  private sendForm(): void {
    const { query, mode, caseSensitive, wholeWord, include, exclude } = this.session.search;
    const form = { query, mode, caseSensitive, wholeWord, include, exclude };
    this.send({ type: "form", form, lastEdit: this.lastEdit });
  }

  private sendReport(): void {
    this.send({ type: "report", report: reportOf(this.server, this.session) });
  }

  private sendHistory(): void {
    this.send({ type: "history", queries: this.memory.history.map(({ query }) => query) });
  }

  private send(message: ToWebview): void {
    void this.view?.webview.postMessage(message);
  }
}
