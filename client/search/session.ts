import { CancellationTokenSource, type Disposable, EventEmitter, l10n } from "vscode";
import type { SimilarParams, WorkingSet } from "../../shared/search";
import type { Server } from "../connection/server";
import { errorMessage, UserError } from "../workbench/notifications";
import { type FetchPage, ResultsModel } from "./results";
import { BLANK_SEARCH, isBlank, type Search, toParams } from "./search";
import type { WorkingSetTracker } from "./working-set";

const MIN_REFRESH_DELAY_MS = 150;
/** While files keep changing, the delay between refreshes is this multiple of the last search's duration. */
const REFRESH_BACKOFF_FACTOR = 3;

/** The state of the sidebar's search. The query box, the results tree and the editor highlights are views of it. */
export class SearchSession implements Disposable {
  search = BLANK_SEARCH;
  /** Set by Find Similar. The results are then files similar to this one, and `search` is not used. */
  similarTo?: SimilarParams & { name: string };
  /** The latest results that have loaded. They stay visible while a newer search runs. */
  results?: ResultsModel;
  error?: string;
  private readonly changeEmitter = new EventEmitter<void>();
  private readonly editEmitter = new EventEmitter<void>();
  readonly onDidChange = this.changeEmitter.event;
  /** Fires when something other than the query box changes the search. */
  readonly onDidEdit = this.editEmitter.event;
  /** The results of the current search. They become `results` once they have loaded. */
  private requested?: ResultsModel;
  private lastSearchId = 0;
  private runningSearch?: CancellationTokenSource;
  private loading = Promise.resolve();
  private refreshTimer?: NodeJS.Timeout;
  private lastDurationMs = 0;
  private readonly subscription: Disposable;

  constructor(
    readonly server: Server,
    private readonly tracker: WorkingSetTracker,
  ) {
    this.subscription = server.onDidInvalidateResults(() => this.scheduleRefresh());
  }

  /** Like `update`, but does not fire `onDidEdit`: the query box already shows the change. */
  updateFromQueryBox(change: Partial<Search>, workingSet = this.tracker.capture()): Promise<void> {
    this.search = { ...this.search, ...change };
    this.similarTo = undefined;
    const params = { ...toParams(this.search), workingSet };
    const fetchPage: FetchPage = (page, cancellation) =>
      this.server.request("xun/search", { ...params, ...page }, cancellation);
    return this.start(isBlank(this.search) ? undefined : fetchPage);
  }

  update(change: Partial<Search>, workingSet?: WorkingSet): Promise<void> {
    const loading = this.updateFromQueryBox(change, workingSet);
    this.editEmitter.fire();
    return loading;
  }

  findSimilar(name: string, { uri, text }: SimilarParams): Promise<void> {
    this.search = BLANK_SEARCH;
    this.similarTo = { name, uri, text };
    this.editEmitter.fire();
    return this.start(({ offset, limit, maxLines, context }, cancellation) =>
      this.server.request("xun/similar", { uri, text, offset, limit, maxLines, context }, cancellation),
    );
  }

  /** Waits until the current search has loaded or failed, but not for a refresh of it. */
  async waitForLoad(): Promise<void> {
    while (this.runningSearch && this.results !== this.requested) await this.loading;
  }

  /** Waits until the current search has loaded. Throws a UserError if it has no hits. */
  async waitForResults(): Promise<ResultsModel> {
    await this.server.ready();
    await this.waitForLoad();
    if (this.results && this.results.hits.length > 0) return this.results;
    throw new UserError(l10n.t("There are no Xun results yet. Search in the sidebar first."), [
      l10n.t("Search"),
      "xun.focusQuery",
    ]);
  }

  /** Updates the views after rows were dismissed. */
  redraw(): void {
    this.changeEmitter.fire();
  }

  reload(): Promise<void> {
    this.runningSearch?.cancel();
    this.runningSearch = new CancellationTokenSource();
    return (this.loading = this.load(this.requested, this.runningSearch));
  }

  dispose(): void {
    clearTimeout(this.refreshTimer);
    this.runningSearch?.cancel();
    this.subscription.dispose();
  }

  private start(fetchPage: FetchPage | undefined): Promise<void> {
    this.requested = fetchPage && new ResultsModel(++this.lastSearchId, fetchPage);
    return this.reload();
  }

  private async load(results: ResultsModel | undefined, { token }: CancellationTokenSource): Promise<void> {
    const started = performance.now();
    let error: string | undefined;
    try {
      await results?.load(token);
    } catch (failure) {
      error = errorMessage(failure);
    }
    // A response can still arrive after its request was cancelled.
    if (token.isCancellationRequested) return;
    this.runningSearch = undefined;
    this.lastDurationMs = performance.now() - started;
    this.results = error === undefined ? results : undefined;
    this.error = error;
    this.changeEmitter.fire();
  }

  /** Waits for a running search instead of cancelling it: in a busy workspace, no search would ever finish. */
  private scheduleRefresh(): void {
    if (!this.requested || this.refreshTimer) return;
    this.refreshTimer = setTimeout(
      () => {
        this.refreshTimer = undefined;
        if (this.runningSearch) this.scheduleRefresh();
        else void this.reload();
      },
      Math.max(MIN_REFRESH_DELAY_MS, REFRESH_BACKOFF_FACTOR * Math.min(this.lastDurationMs, 1000)),
    );
  }
}
