import { LIMITS } from "../../shared/limits";
import type { SearchParams } from "../../shared/search";
import type { Settings } from "../../shared/settings";
import type { Backend, Candidates, Selection } from "../backends/backend";
import type { MatchOptions } from "../match/options";
import type { MatchTools } from "../match/query-matcher";
import type { RegexRunner, RegexSession } from "../match/regex/regex-runner";
import type { Segmenter } from "../text/segmenter/segmenter";
import type { PreviewOptions } from "./lines/preview";
import type { VerifiedFile } from "./rank/verifier";
import type { Scope, ScopeFolder } from "./scope";

/** What searches draw on. */
export interface SearchContext {
  backend: Backend;
  segmenter: Segmenter;
  regexes: RegexRunner;
  settings: Settings;
  folders: readonly ScopeFolder[];
  /** Whether ranking waits for jieba to load, as a one-off command's does. Whole-word matching always waits. */
  waitsForJieba: boolean;
  mayHaveHan(): Promise<boolean>;
}

export type HitOptions = Pick<SearchParams, "maxLines" | "context" | "wholeLines" | "explain" | "matches"> & {
  preview: PreviewOptions;
};

/** What the passes of one search share, and what they have to say about the result as a whole. */
export class SearchRun {
  readonly notices = new Set<string>();
  readonly tools: MatchTools;
  complete = true;
  private readonly selections: Candidates[] = [];
  private session?: RegexSession;

  constructor(
    readonly context: SearchContext,
    readonly options: MatchOptions & HitOptions,
    readonly scope: Scope,
    readonly signal: AbortSignal,
  ) {
    const { segmenter, regexes, waitsForJieba } = context;
    this.tools = {
      segmenter,
      waitsForJieba,
      regexes: () => (this.session ??= regexes.session(signal)),
    };
  }

  async select(selection: Selection): Promise<Candidates> {
    const { acceptsPath, within } = this.scope;
    const candidates = await this.context.backend.select({ ...selection, acceptsPath, within }, this.signal);
    this.selections.push(candidates);
    return candidates;
  }

  noteMatchLimit({ spans, candidate }: VerifiedFile): void {
    if (spans.length < LIMITS.matchesPerFile) return;
    this.notices.add(
      `Only the first ${LIMITS.matchesPerFile} matches of a term in ${candidate.path} are counted.`,
    );
  }

  /** Call it once, however the search ends. A backend can fail while it pages, so its word is taken last. */
  finish(): void {
    this.session?.end();
    for (const notice of this.scope.notices) this.notices.add(notice);
    for (const candidates of this.selections) {
      this.complete &&= candidates.complete;
      for (const notice of candidates.notices) this.notices.add(notice);
      candidates.close();
    }
  }
}
