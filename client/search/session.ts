import { setTimeout as sleep } from "node:timers/promises";
import { CancellationTokenSource, type Disposable, EventEmitter, l10n, workspace } from "vscode";
import { LIMITS } from "../../shared/limits";
import type { SearchParams, SimilarParams, WorkingSet } from "../../shared/search";
import type { Server } from "../connection/server";
import { errorMessage, UserError } from "../workbench/notifications";
import { type ResultSource, TYPING_PAUSE_MS } from "./fetching";
import { ResultsModel } from "./results";
import { resolveParams, watchScopes } from "./scopes";
import { BLANK_REPLACE, BLANK_SEARCH, isBlank, type ReplaceForm, type Search } from "./search";
import type { WorkingSetTracker } from "./working-set";

const MIN_REFRESH_DELAY_MS = 150;
/** While files keep changing, the delay between refreshes is this multiple of the last search's duration. */
const REFRESH_BACKOFF_FACTOR = 3;

/** The state of the sidebar's search. The query box, the results tree and the editor highlights are views of it. */
export class SearchSession implements Disposable {
  search = BLANK_SEARCH;
  replace = BLANK_REPLACE;
  /** Set by Find Similar. The results are then files similar to this one, and `search` is not used. */
  similarTo?: SimilarParams & { name: string };
  /** The latest results that have loaded. They stay visible while a newer search runs. */
  results?: ResultsModel;
  error?: string;
  private readonly changeEmitter = new EventEmitter<void>();
  private readonly editEmitter = new EventEmitter<void>();
  readonly onDidChange = this.changeEmitter.event;
  /** Fires when something other than the query box changes the search or the replacement. */
  readonly onDidEdit = this.editEmitter.event;
  /** The results of the current search. They become `results` once their first page has loaded. */
  private requested?: ResultsModel;
  private lastSearchId = 0;
  private runningSearch?: CancellationTokenSource;
  /** Settle when the running search has something to show, and when it has ended. */
  private showing = Promise.resolve();
  private loading = Promise.resolve();
  private refreshTimer?: NodeJS.Timeout;
  private lastDurationMs = 0;
  private refreshHolds = 0;
  private readonly subscription: Disposable;
  private scopeWatch?: Disposable;

  constructor(
    readonly server: Server,
    private readonly tracker: WorkingSetTracker,
  ) {
    this.subscription = server.onDidInvalidateResults(() => this.scheduleRefresh());
  }

  /** A search is running, and nothing of an earlier one is shown meanwhile. */
  get isStarting(): boolean {
    return this.requested !== undefined && this.results === undefined && this.error === undefined;
  }

  /** Like `update`, but does not fire `onDidEdit`: the query box already shows the change. */
  updateFromQueryBox(change: Partial<Search>, workingSet = this.tracker.capture()): Promise<void> {
    this.search = { ...this.search, ...change };
    this.similarTo = undefined;
    return this.start(isBlank(this.search) ? undefined : createSource(this.server, this.search, workingSet));
  }

  /** Resolves when the first page is there. */
  update(change: Partial<Search>, workingSet?: WorkingSet): Promise<void> {
    const showing = this.updateFromQueryBox(change, workingSet);
    this.editEmitter.fire();
    return showing;
  }

  updateReplace(change: Partial<ReplaceForm>, { isFromQueryBox = false } = {}): void {
    this.replace = { ...this.replace, ...change };
    this.changeEmitter.fire();
    if (!isFromQueryBox) this.editEmitter.fire();
  }

  findSimilar(name: string, { uri, text }: SimilarParams): Promise<void> {
    this.search = BLANK_SEARCH;
    this.similarTo = { name, uri, text };
    this.editEmitter.fire();
    return this.start({
      isRanked: true,
      fetch: ({ offset, limit, maxLines, context, wholeLines }, cancellation) => {
        const params = { uri, text, offset, limit, maxLines, context, wholeLines };
        return this.server.request("xun/similar", params, cancellation);
      },
    });
  }

  /** Waits until the current search has shown its first page or failed, but not for a refresh of it. */
  async waitForLoad(): Promise<void> {
    while (this.runningSearch && this.results !== this.requested) await this.showing;
  }

  /** Waits until no more files or lines are on their way. */
  async waitForAll(): Promise<void> {
    await this.waitForLoad();
    while (this.runningSearch && this.results?.response?.isPartial) await this.loading;
  }

  /** Waits until the current search has shown its first page. Throws a UserError if it has no hits. */
  async waitForResults(): Promise<ResultsModel> {
    await this.server.ready();
    await this.waitForLoad();
    if (this.results && this.results.hits.length > 0) return this.results;
    throw new UserError(l10n.t("There are no Xun results yet. Search in the sidebar first."), [
      l10n.t("Search"),
      "xun.focusQuery",
    ]);
  }

  /** Updates the views after rows were dismissed or replaced. */
  redraw(): void {
    this.changeEmitter.fire();
  }

  /** For work that changes many files: to follow each change would slow it. */
  async holdRefreshes<Value>(work: () => Thenable<Value>): Promise<Value> {
    this.refreshHolds++;
    try {
      return await work();
    } finally {
      this.refreshHolds--;
    }
  }

  reload(): Promise<void> {
    this.runningSearch?.cancel();
    const running = (this.runningSearch = new CancellationTokenSource());
    return (this.showing = new Promise((resolve) => {
      this.loading = this.load(this.requested, running, resolve).finally(resolve);
    }));
  }

  dispose(): void {
    clearTimeout(this.refreshTimer);
    this.runningSearch?.cancel();
    this.subscription.dispose();
    this.scopeWatch?.dispose();
  }

  private start(source: ResultSource | undefined): Promise<void> {
    this.requested = source && new ResultsModel(++this.lastSearchId, source);
    this.scopeWatch?.dispose();
    this.scopeWatch = source && watchScopes(this.search, () => this.scheduleRefresh());
    if (this.isStarting) this.changeEmitter.fire();
    return this.reload();
  }

  private async load(
    results: ResultsModel | undefined,
    { token }: CancellationTokenSource,
    onShown: () => void,
  ): Promise<void> {
    let started = performance.now();
    const show = (error?: string): void => {
      this.results = error === undefined ? results : undefined;
      this.error = error;
      this.changeEmitter.fire();
      onShown();
    };
    const pause = async (): Promise<void> => {
      await sleep(TYPING_PAUSE_MS);
      started += TYPING_PAUSE_MS;
    };
    try {
      if (results)
        await results.load({ cancellation: token, maxLines: readLineLimit(), onChange: show, pause });
      else show();
    } catch (failure) {
      if (!token.isCancellationRequested) show(errorMessage(failure));
    }
    if (token.isCancellationRequested) return;
    this.runningSearch = undefined;
    this.lastDurationMs = performance.now() - started;
  }

  /** Waits for a running search instead of cancelling it: in a busy workspace, no search would ever finish. */
  private scheduleRefresh(): void {
    if (!this.requested || this.refreshTimer) return;
    this.refreshTimer = setTimeout(
      () => {
        this.refreshTimer = undefined;
        if (this.runningSearch || this.refreshHolds > 0) this.scheduleRefresh();
        else void this.reload();
      },
      Math.max(MIN_REFRESH_DELAY_MS, REFRESH_BACKOFF_FACTOR * Math.min(this.lastDurationMs, 1000)),
    );
  }
}

function createSource(server: Server, search: Search, workingSet: WorkingSet | undefined): ResultSource {
  // Resolved for each request, since editors open and files change while the results stand.
  const getParams = async (): Promise<SearchParams> => ({ ...(await resolveParams(search)), workingSet });
  return {
    isRanked: search.sort === "relevance" && !/\bsort[:：]/.test(search.query),
    fetch: async (page, cancellation) =>
      server.request("xun/search", { ...(await getParams()), ...page }, cancellation),
    all: {
      stream: async (page, onHit, cancellation) =>
        (await server.ready()).stream({ ...(await getParams()), ...page }, onHit, cancellation),
      count: async (cancellation) => server.request("xun/count", await getParams(), cancellation),
    },
  };
}

/** A user who has raised the built-in search's limit, or removed it with null, gets as much here. */
function readLineLimit(): number {
  const builtIn = workspace.getConfiguration("search").get<unknown>("maxResults", 0);
  const wanted = typeof builtIn === "number" ? Math.floor(builtIn) : Infinity;
  return Math.min(Math.max(wanted, LIMITS.treeLines), LIMITS.pageFiles);
}
