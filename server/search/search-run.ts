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

/** The services and settings that the engine provides to a search. */
export interface SearchContext {
  backend: Backend;
  segmenter: Segmenter;
  regexes: RegexRunner;
  settings: Settings;
  folders: readonly ScopeFolder[];
  /** Whether ranking waits for jieba to load, as it does in a one-off command. Whole-word matching always waits. */
  waitsForJieba: boolean;
  mayHaveHan(): Promise<boolean>;
}

export type HitOptions = Pick<SearchParams, "maxLines" | "context" | "wholeLines" | "explain" | "matches"> & {
  preview: PreviewOptions;
};

/** The state that the passes of one search share, including the result's notices and whether it is complete. */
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

  /** Must be called once, however the search ends. A backend can fail while paging, so its status is read only here. */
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
