import { setTimeout as sleep } from "node:timers/promises";
import { type CancellationToken, l10n } from "vscode";
import type { Completion, Hit, SearchResult, WorkingSet } from "../../shared/search";
import type { Server } from "../connection/server";
import { TYPING_PAUSE_MS } from "../search/fetching";
import type { SearchStore } from "../search/history";
import { formatResultCount } from "../search/labels";
import { isBlank, type Search, toParams } from "../search/search";
import { errorMessage } from "../workbench/notifications";
import {
  buildCompletionItems,
  buildHistoryItems,
  buildMessageItem,
  buildResultItems,
  type PaletteItem,
} from "./items";

const TITLE = "Xun Search";
const MAX_FILES = 30;
/** A row shows one line. The others are marked in the preview. */
const INITIAL_LINES = 5;
const MAX_EXPANDED_LINES = 100;
const MAX_COMPLETIONS = 5;

/** What the palette lists for one search: its hits or its error, or for a blank one the recent and saved searches. */
export class PaletteContent {
  completions: Completion[] = [];
  private result?: SearchResult;
  private error?: string;
  private readonly expanded = new Map<string, Hit>();
  private resultWithMoreLines?: SearchResult;

  constructor(
    readonly search: Search,
    private readonly workingSet: WorkingSet | undefined,
    private readonly server: Server,
    private readonly store: SearchStore,
  ) {}

  get isComplete(): boolean {
    return this.result?.complete ?? true;
  }

  get title(): string {
    const { result, server, completions } = this;
    const count = result ? formatResultCount(result, !server.status || server.isIndexing) : TITLE;
    return completions.length > 0 ? l10n.t("{0} · Tab completes to {1}", count, completions[0].term) : count;
  }

  buildItems(): PaletteItem[] {
    if (isBlank(this.search)) return buildHistoryItems(this.store);
    return [
      ...(this.error === undefined ? [] : [buildMessageItem(this.error, "error")]),
      ...(this.result ? buildResultItems(this.search, this.result, this.expanded) : []),
      ...buildCompletionItems(this.completions),
    ];
  }

  async load(cancellation: CancellationToken): Promise<void> {
    if (isBlank(this.search)) return;
    try {
      this.result = await this.fetchHits(INITIAL_LINES, cancellation);
    } catch (error) {
      this.error = errorMessage(error);
    }
  }

  /** Replaces an estimated total with the exact one, if typing pauses. After a failure the estimate stays. */
  async countFiles(cancellation: CancellationToken): Promise<void> {
    const { result } = this;
    if (result?.totalIsExact !== false) return;
    await sleep(TYPING_PAUSE_MS);
    if (cancellation.isCancellationRequested) return;
    const count = await this.server
      .request("xun/count", toParams(this.search), cancellation)
      .catch(() => undefined);
    if (count?.complete) this.result = { ...result, total: count.files, totalIsExact: true };
  }

  /** Completions are written in the query syntax, so the other modes have none. */
  async fetchCompletions(): Promise<Completion[]> {
    const { query, mode } = this.search;
    if (mode !== "query" || isBlank(this.search)) return [];
    const offered = await this.server
      .request("xun/complete", { query, limit: MAX_COMPLETIONS })
      .catch(() => []);
    return offered.filter((completion) => completion.query !== query);
  }

  /** Lists a file's other lines, or stops listing them. */
  async toggleLines(hit: Hit): Promise<void> {
    if (this.expanded.delete(hit.uri)) return;
    // The whole page is asked for again, since a file's rank can have changed.
    if (hit.lineCount > hit.lines.length)
      this.resultWithMoreLines ??= await this.fetchHits(MAX_EXPANDED_LINES);
    this.expanded.set(hit.uri, this.resultWithMoreLines?.hits.find(({ uri }) => uri === hit.uri) ?? hit);
  }

  private fetchHits(maxLines: number, cancellation?: CancellationToken): Promise<SearchResult> {
    const params = { ...toParams(this.search), workingSet: this.workingSet, limit: MAX_FILES, maxLines };
    return this.server.request("xun/search", params, cancellation);
  }
}
