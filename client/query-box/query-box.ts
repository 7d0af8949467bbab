import { commands, Disposable, Uri, type WebviewView, type WebviewViewProvider, window } from "vscode";
import type { Server } from "../connection/server";
import type { SearchMemory } from "../search/memory";
import type { SearchSession } from "../search/session";
import type { FromWebview, ToWebview } from "./messages";
import { pageFor } from "./page";
import { chipsOf, reportOf } from "./report";

const VIEW = "xun.query";

/** The extension's side of the query box. The search lives here, so the webview can come and go. */
export class QueryBox implements WebviewViewProvider, Disposable {
  /** Set once its script listens. */
  private view?: WebviewView;
  private wantsFocus = false;
  private readonly subscriptions: Disposable;

  constructor(
    private readonly extensionUri: Uri,
    private readonly server: Server,
    private readonly session: SearchSession,
    private readonly memory: SearchMemory,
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

  async focus(): Promise<void> {
    this.wantsFocus = !this.view;
    await commands.executeCommand(`${VIEW}.focus`);
    this.send({ type: "focus" });
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private receive(view: WebviewView, message: FromWebview): unknown {
    const { session, memory } = this;
    switch (message.type) {
      case "ready":
        this.view = view;
        this.sendForm();
        this.sendReport();
        this.sendHistory();
        return this.wantsFocus && this.focus();
      case "form":
        return session.type(message.form);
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
    this.send({ type: "form", form: { query, mode, caseSensitive, wholeWord, include, exclude } });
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
