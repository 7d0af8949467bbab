import { CancellationTokenSource, type Disposable, EventEmitter, l10n } from "vscode";
import type { SimilarParams } from "../../shared/search";
import type { Server } from "../connection/server";
import { messageOf, Refusal } from "../notify";
import { type Ask, Results } from "./results";
import { BLANK_SEARCH, isBlank, type Search, toParams } from "./search";

const REFRESH_MILLISECONDS = 150;
/** While files keep changing, refreshes rest this many times as long as they run. */
const REST_PER_WORK = 3;

/** The search in the sidebar. The query box, the tree and the editors' marks are views of it. */
export class SearchSession implements Disposable {
  search = BLANK_SEARCH;
  /** While set, the results are files like this one, in place of the search's. */
  similarTo?: SimilarParams & { name: string };
  /** The latest that have an answer: they stay on show while a newer search runs. */
  results?: Results;
  error?: string;
  private readonly change = new EventEmitter<void>();
  private readonly edit = new EventEmitter<void>();
  readonly onDidChange = this.change.event;
  /** The search was changed from outside the query box. */
  readonly onDidEdit = this.edit.event;
  private wanted?: Results;
  private searches = 0;
  private running?: CancellationTokenSource;
  private loading = Promise.resolve();
  private refreshTimer?: NodeJS.Timeout;
  private lastMilliseconds = 0;
  private readonly subscription: Disposable;

  constructor(private readonly server: Server) {
    this.subscription = server.onDidChangeAnswers(() => this.refreshSoon());
  }

  /** For the query box, which already shows the change. */
  type(change: Partial<Search>): Promise<void> {
    this.search = { ...this.search, ...change };
    this.similarTo = undefined;
    const params = toParams(this.search);
    const ask: Ask = (page, cancellation) =>
      this.server.request("xun/search", { ...params, ...page }, cancellation);
    return this.begin(isBlank(this.search) ? undefined : ask);
  }

  set(change: Partial<Search>): Promise<void> {
    const loading = this.type(change);
    this.edit.fire();
    return loading;
  }

  findSimilar(name: string, { uri, text }: SimilarParams): Promise<void> {
    this.search = BLANK_SEARCH;
    this.similarTo = { name, uri, text };
    this.edit.fire();
    return this.begin(({ offset, limit, maxLines, context }, cancellation) =>
      this.server.request("xun/similar", { uri, text, offset, limit, maxLines, context }, cancellation),
    );
  }

  /** The results of the search as it now stands. Throws a Refusal if there are none to act on. */
  async settled(): Promise<Results> {
    await this.server.ready();
    while (this.running && this.results !== this.wanted) await this.loading;
    if (this.results && this.results.hits.length > 0) return this.results;
    throw new Refusal(l10n.t("There are no Xun results yet. Search in the sidebar first."), [
      l10n.t("Search"),
      "xun.focusQuery",
    ]);
  }

  /** Tells the views that rows were dismissed. */
  redraw(): void {
    this.change.fire();
  }

  reload(): Promise<void> {
    this.running?.cancel();
    this.running = new CancellationTokenSource();
    return (this.loading = this.load(this.wanted, this.running));
  }

  dispose(): void {
    clearTimeout(this.refreshTimer);
    this.running?.cancel();
    this.subscription.dispose();
  }

  private begin(ask: Ask | undefined): Promise<void> {
    this.wanted = ask && new Results(++this.searches, ask);
    return this.reload();
  }

  private async load(results: Results | undefined, { token }: CancellationTokenSource): Promise<void> {
    const started = performance.now();
    let error: string | undefined;
    try {
      await results?.load(token);
    } catch (failure) {
      error = messageOf(failure);
    }
    // An answer can cross its cancellation on the way.
    if (token.isCancellationRequested) return;
    this.running = undefined;
    this.lastMilliseconds = performance.now() - started;
    this.results = error === undefined ? results : undefined;
    this.error = error;
    this.change.fire();
  }

  /** Never cancels a running search: in a busy workspace none would finish. */
  private refreshSoon(): void {
    if (!this.wanted || this.refreshTimer) return;
    this.refreshTimer = setTimeout(
      () => {
        this.refreshTimer = undefined;
        if (this.running) this.refreshSoon();
        else void this.reload();
      },
      Math.max(REFRESH_MILLISECONDS, REST_PER_WORK * Math.min(this.lastMilliseconds, 1000)),
    );
  }
}
