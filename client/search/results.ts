import type { CancellationToken } from "vscode";
import type { TextEdit } from "../../shared/edits";
import type { Hit, HitLine } from "../../shared/search";
import { getComparisonKey } from "../workbench/uri";
import { Dismissals, findLinesMatchingNewText, removeLines } from "./dismissals";
import {
  fetchFirstPage,
  fetchRest,
  FIRST_PAGE,
  isLoose,
  isSmall,
  type Page,
  type ResultSource,
  type SearchResponse,
  type Tally,
  tally,
} from "./fetching";

/** Some lines of a file, or without `lines` all of it. */
export interface HitPart {
  uri: string;
  lines?: HitLine[];
}

interface Loading {
  cancellation: CancellationToken;
  /** The most matching lines to hold. */
  maxLines: number;
  /** Called whenever `response` has changed. */
  onChange(): void;
  /** Awaited after the first page, so that the rest is not fetched for each key of a word. */
  pause(): Promise<void>;
}

/**
 * The results of one search, with the user's changes to them: dismissals, replacements and further pages of loose
 * hits. A refresh replaces `response` and keeps those changes.
 */
export class ResultsModel {
  response?: SearchResponse;
  /** Without what was dismissed. */
  hits: Hit[] = [];
  /** Stays true when they are dismissed or replaced, so that loose hits and corrections do not take their place. */
  hadFirmHits = false;
  readonly dismissals = new Dismissals();
  private pageFiles = FIRST_PAGE.files;
  private wholeHits = new Map<string, Hit>();
  private byUri?: Map<string, Hit>;
  /** By file, the lines that were replaced and where their new text stands. The next refresh settles them. */
  private readonly replaced = new Map<string, { oldLines?: Set<number>; newText: TextEdit[] }>();

  constructor(
    readonly id: number,
    readonly source: ResultSource,
  ) {}

  /** The exact hits, minus the dismissed ones. */
  get count(): Tally | undefined {
    if (!this.response?.count) return undefined;
    const { count, hits } = this.response;
    const [loaded, shown] = [tally(hits), tally(this.hits)];
    return {
      files: count.files - loaded.files + shown.files,
      matches: count.matches - loaded.matches + shown.matches,
    };
  }

  findHit(uri: string): Hit | undefined {
    this.byUri ??= new Map(this.hits.map((hit) => [getComparisonKey(hit.uri), hit]));
    return this.byUri.get(getComparisonKey(uri));
  }

  /** The hit with the lines that were dismissed, too. */
  findWholeHit(uri: string): Hit | undefined {
    return this.wholeHits.get(uri);
  }

  addPage(): void {
    this.pageFiles += FIRST_PAGE.files;
  }

  dismiss(parts: HitPart[]): void {
    for (const { uri, lines } of parts) {
      const hit = lines && this.findWholeHit(uri);
      if (hit) this.dismissals.addLines(hit, lines);
      else this.dismissals.addFile(uri);
    }
    this.updateHits();
  }

  /**
   * Takes replaced lines out at once, and keeps them out if their new text matches too: or it would be replaced
   * again. Without `oldLines`, they go with the next refresh.
   */
  noteReplaced(files: { uri: string; oldLines?: Set<number>; newText: TextEdit[] }[]): void {
    for (const { uri, ...replaced } of files) this.replaced.set(uri, replaced);
    this.updateHits();
  }

  /** A new search shows its first page and then the rest. A refresh shows nothing until it has all. */
  async load(loading: Loading): Promise<void> {
    const { cancellation } = loading;
    const { all } = this.source;
    const isNew = this.response?.isPartial !== false;
    const show = (response: SearchResponse): void => {
      if (cancellation.isCancellationRequested) return;
      this.setResponse(response);
      loading.onChange();
    };
    const first = await fetchFirstPage(this.source, this.pageFiles, cancellation);
    if (isNew || !first.isPartial) show(first);
    if (!first.isPartial || !all) return;
    if (isNew && !isSmall(first)) await loading.pause();
    if (cancellation.isCancellationRequested) return;
    const whole = await fetchRest(all, first, loading, isNew ? show : undefined);
    if (isNew || whole.count) show(whole);
    if (whole.count) return;
    const count = await all.count(cancellation);
    show({ ...whole, count, complete: whole.complete && count.complete });
  }

  /** The file's hit with the parts of its score, and without lines. */
  async fetchExplained(uri: string): Promise<Hit | undefined> {
    const limit = this.response?.hits.length;
    const { hits } = await this.source.fetch({ limit, maxLines: 0, explain: true });
    return hits.find((hit) => hit.uri === uri);
  }

  /** Fetches every exact hit up to `page.limit`, plus the related hits that the tree shows. */
  async fetchAll(page: Page): Promise<{ hits: Hit[]; isTruncated: boolean; complete: boolean }> {
    const shown = this.response?.hits ?? [];
    const isExactOnly = shown.every(({ kind }) => kind === "exact");
    const limit = isExactOnly ? page.limit : Math.min(shown.length, page.limit ?? Infinity);
    const result = await this.source.fetch({ ...page, limit, related: !isExactOnly });
    return {
      hits: this.dismissals.apply(result.hits),
      isTruncated: result.hits.length === page.limit,
      complete: result.complete,
    };
  }

  private setResponse(response: SearchResponse): void {
    const last = this.response;
    const isSettled = last?.complete && !last.isPartial && this.source.isRanked;
    const hits = isSettled ? keepOrder(last.hits, response.hits) : response.hits;
    const suggestion = this.hadFirmHits ? last?.suggestion : response.suggestion;
    this.response = { ...response, hits, suggestion: response.suggestion && suggestion };
    this.hadFirmHits ||= !hits.every(isLoose);
    this.wholeHits = new Map(response.hits.map((hit) => [hit.uri, hit]));
    if (!response.isPartial) {
      for (const hit of response.hits) {
        const lines = findLinesMatchingNewText(hit, this.replaced.get(hit.uri)?.newText ?? []);
        if (lines.length > 0) this.dismissals.addLines(hit, lines);
      }
      this.replaced.clear();
    }
    this.updateHits();
  }

  private updateHits(): void {
    this.byUri = undefined;
    this.hits = this.dismissals.apply(this.response?.hits ?? []).flatMap((hit) => {
      const oldLines = this.replaced.get(hit.uri)?.oldLines;
      return oldLines ? removeLines(hit, new Set(hit.lines.filter(({ line }) => oldLines.has(line)))) : [hit];
    });
  }
}

/**
 * Each edit of a file changes its score, and files must not swap places while the user works through them. A new file
 * goes after the one that outranks it.
 */
function keepOrder(before: Hit[], now: Hit[]): Hit[] {
  const places = new Map(before.map(({ uri }, place) => [uri, place]));
  let lastPlace = -1;
  return now
    .map((hit) => ({ hit, place: (lastPlace = places.get(hit.uri) ?? lastPlace) }))
    .sort((a, b) => a.place - b.place)
    .map(({ hit }) => hit);
}
