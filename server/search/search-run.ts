import { setMaxListeners } from "node:events";
import type { SearchParams } from "../../shared/search";
import type { Settings } from "../../shared/settings";
import type { Backend, Candidate, Candidates, Lift, Selection } from "../backends/backend";
import type { MatchOptions } from "../match/options";
import type { Pinyin } from "../text/pinyin";
import type { Segmenter } from "../text/segmenter/segmenter";
import { planLifts } from "./plan/working-set";
import { Scope, type ScopeFolder } from "./scope";
import { Verification } from "./verify/verification";
import type { VerifierSpec } from "./verify/verifier";
import type { VerifierPool } from "./verify/verifier-pool";

/** The services and settings that the engine provides to a search. */
export interface SearchContext {
  backend: Backend;
  segmenter: Segmenter;
  pool: VerifierPool;
  settings: Settings;
  folders: readonly ScopeFolder[];
  /** Whether ranking waits for jieba to load, as it does in a one-off command. Whole-word matching always waits. */
  waitsForJieba: boolean;
  /** Whether a file was asked for by name, so that no list of globs leaves it out. */
  isNamed?: Selection["acceptsPath"];
  mayHaveHan(): Promise<boolean>;
}

/** Made once: the default reason for an abort captures a stack, at every keystroke. */
const ENDED = new Error("The search has ended.");

/** The state that the passes of one search share, including the result's notices and whether it is complete. */
export class SearchRun {
  readonly notices = new Set<string>();
  readonly options: MatchOptions;
  readonly scope: Scope;
  /** Aborts when the request does, and when the search has ended, to stop the batches that are still under way. */
  readonly signal: AbortSignal;
  /** Loaded once a pass needs it. */
  pinyin?: Pinyin;
  complete = true;
  private readonly lifts?: Lift[];
  private readonly selections: Candidates[] = [];
  private readonly ending = new AbortController();
  private readonly forwardAbort = (): void => this.ending.abort(this.requestSignal.reason);

  constructor(
    readonly context: SearchContext,
    private readonly params: SearchParams,
    private readonly requestSignal: AbortSignal,
  ) {
    const { settings, folders } = context;
    const { caseSensitive = false, wholeWord = false } = params;
    this.options = { caseSensitive, wholeWord, hanVariants: settings.foldHanVariants };
    this.scope = new Scope(params, folders, settings.cluster.url !== "", context.isNamed);
    this.lifts = params.workingSet && planLifts(params.workingSet, folders);
    this.signal = this.ending.signal;
    // Each batch that is under way listens to it.
    setMaxListeners(0, this.signal);
    requestSignal.throwIfAborted();
    requestSignal.addEventListener("abort", this.forwardAbort);
  }

  async select(selection: Selection): Promise<Candidates> {
    const { acceptsPath, within } = this.scope;
    const candidates = await this.context.backend.select(
      { ...selection, acceptsPath, within, lifts: this.lifts },
      this.signal,
    );
    this.selections.push(candidates);
    return candidates;
  }

  /** `minFiles` is how many files the pass is sure to read. */
  startVerification(
    pass: Pick<VerifierSpec, "query" | "looseTerms" | "isSentence" | "printer">,
    minFiles: number,
    excludedUris?: ReadonlySet<string>,
  ): Verification {
    const { context, params, scope, signal } = this;
    const { pool, segmenter, settings, waitsForJieba } = context;
    const { previewLength, previewKeepsLineStart } = settings;
    const { maxLines, firstLines, wholeLines } = params;
    // Related hits have nothing to replace.
    const matches = params.matches && !pass.looseTerms;
    const lineMatches = params.lineMatches && !pass.looseTerms;
    const spec = {
      ...pass,
      matching: this.options,
      rendering: {
        maxLines,
        firstLines,
        contextBefore: params.contextBefore ?? params.context,
        contextAfter: params.contextAfter ?? params.context,
        wholeLines,
        matches,
        lineMatches,
        previewLength,
        previewKeepsLineStart,
      },
      usesPinyin: this.pinyin !== undefined,
      waitsForJieba,
    };
    const isInScope = (candidate: Candidate): boolean =>
      !excludedUris?.has(candidate.uri) && scope.has(candidate);
    const onUnreadable = (notice: string): void => {
      this.notices.add(notice);
      this.complete = false;
    };
    return new Verification(spec, { pool, segmenter, signal, isInScope, onUnreadable }, minFiles);
  }

  /** Must be called once, however the search ends. A backend can fail while paging, so its status is read only here. */
  finish(): void {
    this.requestSignal.removeEventListener("abort", this.forwardAbort);
    this.ending.abort(ENDED);
    for (const notice of this.scope.notices) this.notices.add(notice);
    for (const candidates of this.selections) {
      this.complete &&= candidates.complete;
      for (const notice of candidates.notices) this.notices.add(notice);
      candidates.close();
    }
  }
}
