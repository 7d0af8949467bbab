// Replace All, the replacement of a row, and their undoing: what is asked before, and what is reported after.

import {
  type CancellationToken,
  l10n,
  type LogOutputChannel,
  ProgressLocation,
  Uri,
  window,
  workspace,
} from "vscode";
import type { EditOutcome, FileEdit } from "../../shared/edits";
import { CLUSTER_SCHEME } from "../../shared/protocol";
import type { Hit, Match } from "../../shared/search";
import { listLines } from "../search/dismissals";
import { formatFileCount, formatMatchCount, formatTally } from "../search/labels";
import type { HitPart, ResultsModel } from "../search/results";
import type { SearchSession } from "../search/session";
import { formatNoSubject } from "../tree/summary";
import { setContext } from "../workbench/commands";
import { type NotificationAction, showInfo, showWarning, UserError } from "../workbench/notifications";
import { applyEdits } from "./apply-edits";
import { createRewriter, type Rewriter } from "./match-text";
import { type FilePlan, findAllMatches, findMatchesIn, planFile, toEdits } from "./plan";

const MAX_UNDO_STEPS = 100;
const MAX_LISTED_FILES = 3;
const MAX_QUOTED_LENGTH = 80;
/** A replacement in fewer files is over before its progress could be read. */
const MIN_FILES_FOR_PROGRESS = 20;

type Refusal = Extract<EditOutcome, { refusal: string }>;

interface Result {
  /** One for each file that was changed. */
  undo: FileEdit[];
  /** What was not done, in sentences. */
  problems: string[];
}

export class Replacer {
  /** Oldest first. */
  private readonly undoSteps: FileEdit[][] = [];
  /** One replacement at a time, or a second would plan on text that the first is changing. */
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly session: SearchSession,
    private readonly log: LogOutputChannel,
  ) {}

  replaceAll(): Promise<void> {
    return this.enqueue(async () => {
      const { results, rewriter } = await this.prepare();
      const found = await withProgress(
        l10n.t("Preparing the replacement"),
        results.hits.length,
        (_, cancellation) =>
          findAllMatches(results, cancellation).then(
            (matches) => (cancellation.isCancellationRequested ? undefined : matches),
            (error: unknown) => {
              if (!cancellation.isCancellationRequested) throw error;
            },
          ),
      );
      if (!found) return;
      const local = found.hits.filter(({ uri }) => !uri.startsWith(CLUSTER_SCHEME));
      const plans = planTextFiles(local, rewriter);
      const cautions = [
        !found.complete && l10n.t("These results are incomplete."),
        local.length < found.hits.length &&
          l10n.t(
            "Left alone, as read-only copies from the cluster: {0}",
            formatFileCount(found.hits.length - local.length),
          ),
        ...describeUnwritable(local, plans),
      ].filter((caution) => caution !== false);
      const files = await this.confirm(plans, rewriter, cautions);
      if (!files) return;
      const { undo, problems } = await this.apply(files, l10n.t("Replacing"));
      this.remember(undo, results);
      this.report(l10n.t("Replaced {0}.", formatEdits(undo)), [...problems, ...cautions], undo);
    });
  }

  /** Lines that are named have all their matches replaced. In a whole file, other spellings are left. */
  replaceParts(parts: HitPart[]): Promise<void> {
    return this.enqueue(async () => {
      const { results, rewriter } = await this.prepare();
      const local = parts.filter(({ uri }) => !uri.startsWith(CLUSTER_SCHEME));
      const { hits: found, changed } = await findMatchesIn(results, local);
      const plans = planTextFiles(found, rewriter);
      const isByLine = parts.every(({ lines }) => lines);
      const isWanted = (match: Match): boolean => isByLine || rewriter.isSpelledAsQuery(match);
      const files = toEdits(plans, isWanted);
      const stale = changed.map((uri) => ({
        uri,
        refusal: l10n.t("lines of it have changed since the search"),
      }));
      const { undo, problems } = await this.apply(files, l10n.t("Replacing"), stale);
      this.remember(undo, results, files);
      const left = listWritable(plans).filter((match) => !isWanted(match)).length;
      if (left > 0) problems.push(formatOtherSpellings(left));
      problems.push(...describeUnwritable(found, plans));
      if (problems.length > 0 || undo.length > 1)
        this.report(l10n.t("Replaced {0}.", formatEdits(undo)), problems, undo);
    });
  }

  /** `step` is the replacement that a notification told of. By default, the last one. */
  undo(step?: FileEdit[]): Promise<void> {
    return this.enqueue(async () => {
      const files = step ?? this.undoSteps.at(-1);
      if (!files || !this.undoSteps.includes(files))
        throw new UserError(l10n.t("There is no replacement to undo."));
      const { undo, problems } = await this.apply(files, l10n.t("Undoing the replacement"));
      // What could not be taken back can be tried once more, as after a read-only file has been made writable.
      const restored = new Set(undo.map(({ uri }) => uri));
      const left = files.filter(({ uri }) => !restored.has(uri));
      this.undoSteps.splice(this.undoSteps.indexOf(files), 1);
      if (left.length > 0) this.undoSteps.unshift(left);
      setContext("xun.canUndoReplace", this.undoSteps.length > 0);
      void this.session.reload();
      if (problems.length > 0 || undo.length > 1)
        this.report(l10n.t("Restored {0}.", formatEdits(undo)), problems);
    });
  }

  private enqueue(task: () => Promise<void>): Promise<void> {
    const done = this.queue.then(task);
    this.queue = done.catch(() => undefined);
    return done;
  }

  private async prepare(): Promise<{ results: ResultsModel; rewriter: Rewriter }> {
    const results = await this.session.waitForResults();
    if (results.count?.files === 0) throw new UserError(l10n.t("There is nothing to replace."));
    const subject = results.response?.subject;
    if (!subject) throw new UserError(formatNoSubject());
    return { results, rewriter: createRewriter(subject, this.session.replace) };
  }

  /** The edits that the user agrees to. A match that is spelled differently may be another word, so it is asked about. */
  private async confirm(
    plans: FilePlan[],
    rewriter: Rewriter,
    cautions: string[],
  ): Promise<FileEdit[] | undefined> {
    const all = toEdits(plans, () => true);
    if (all.length === 0)
      throw new UserError([l10n.t("There is nothing to replace."), ...cautions].join(" "));
    const others = listWritable(plans).filter((match) => !rewriter.isSpelledAsQuery(match));
    const asTyped = others.length > 0 ? toEdits(plans, (match) => rewriter.isSpelledAsQuery(match)) : all;
    const choices = [
      ...(asTyped.length > 0 ? [{ title: l10n.t("Replace"), files: asTyped }] : []),
      ...(others.length > 0 ? [{ title: l10n.t("Replace Other Spellings Too"), files: all }] : []),
    ];
    const { replacement } = this.session.replace;
    const what = formatEdits(choices[0].files);
    const question =
      replacement === ""
        ? l10n.t("Delete {0}?", what)
        : l10n.t("Replace {0} with “{1}”?", what, shorten(replacement));
    const spellings = shorten([...new Set(others.map(({ text, readsAs }) => readsAs ?? text))].join(", "));
    const asked =
      others.length > 0 &&
      l10n.t("Written differently from the query: {0} ({1}).", formatMatchCount(others.length), spellings);
    const detail = [asked, ...cautions].filter(Boolean).join("\n");
    return (await window.showWarningMessage(question, { modal: true, detail }, ...choices))?.files;
  }

  private async apply(files: FileEdit[], title: string, refused: Refusal[] = []): Promise<Result> {
    const { outcomes, failure } = await this.session.holdRefreshes(() =>
      withProgress(title, files.length, (report, cancellation) =>
        applyEdits(this.session.server, files, report, cancellation),
      ),
    );
    const failed = [...refused, ...outcomes.filter((outcome) => "refusal" in outcome)];
    const refusals = failed.filter(({ damaged }) => !damaged);
    const damages = failed.filter(({ damaged }) => damaged);
    const unsure = failure?.uris.map((uri) => ({ uri, refusal: failure.message })) ?? [];
    const untried = files.length - outcomes.length - unsure.length;
    const problems = [
      damages.length > 0 && l10n.t("Not written whole: {0}.", this.listFiles(damages)),
      refusals.length > 0 && l10n.t("Left alone: {0}.", this.listFiles(refusals)),
      unsure.length > 0 && l10n.t("The server failed, and may have changed: {0}.", this.listFiles(unsure)),
      untried > 0 && l10n.t("Stopped with {0} still to do.", formatFileCount(untried)),
    ];
    return {
      undo: outcomes.flatMap((outcome) => ("undo" in outcome ? [outcome.undo] : [])),
      problems: problems.filter((problem) => problem !== false),
    };
  }

  /** With the edits that were made, their lines leave the tree before it is refreshed. */
  private remember(undo: FileEdit[], results: ResultsModel, made: FileEdit[] = []): void {
    if (undo.length > 0) this.undoSteps.push(undo);
    this.undoSteps.splice(0, this.undoSteps.length - MAX_UNDO_STEPS);
    setContext("xun.canUndoReplace", this.undoSteps.length > 0);
    const oldLines = new Map(made.map(({ uri, edits }) => [uri, new Set(edits.flatMap(listLines))]));
    results.noteReplaced(
      undo.map(({ uri, edits }) => ({ uri, oldLines: oldLines.get(uri), newText: edits })),
    );
    void this.session.reload();
  }

  private report(done: string, problems: string[], undo: FileEdit[] = []): void {
    const actions: NotificationAction[] = undo.length > 0 ? [[l10n.t("Undo"), () => this.undo(undo)]] : [];
    if (problems.length === 0) showInfo(done, ...actions);
    else showWarning([done, ...problems].join(" "), ...actions, [l10n.t("Show Log"), "xun.showLog"]);
  }

  /** Names the first few, and logs them all. */
  private listFiles(files: Refusal[]): string {
    const entries = files.map(
      ({ uri, refusal }) => `${workspace.asRelativePath(Uri.parse(uri))} (${refusal})`,
    );
    this.log.warn(["Replace could not finish in:", ...entries].join("\n"));
    const more = files.length - MAX_LISTED_FILES;
    const listed = entries.slice(0, MAX_LISTED_FILES).join(", ");
    return more > 0 ? l10n.t("{0}, and {1} more in the log", listed, formatFileCount(more)) : listed;
  }
}

function withProgress<Value>(
  title: string,
  files: number,
  work: (report: (done: number) => void, cancellation: CancellationToken) => Promise<Value>,
): Thenable<Value> {
  const location =
    files >= MIN_FILES_FOR_PROGRESS ? ProgressLocation.Notification : { viewId: "xun.results" };
  return window.withProgress({ location, title, cancellable: true }, (progress, cancellation) => {
    let shown = 0;
    return work((done) => {
      progress.report({ increment: (100 * (done - shown)) / files });
      shown = done;
    }, cancellation);
  });
}

function formatEdits(files: FileEdit[]): string {
  if (files.length === 0) return formatMatchCount(0);
  return formatTally({
    files: files.length,
    matches: files.reduce((sum, { edits }) => sum + edits.length, 0),
  });
}

function planTextFiles(hits: Hit[], rewriter: Rewriter): FilePlan[] {
  return hits.filter(({ document }) => !document).map((hit) => planFile(hit, rewriter));
}

function listWritable(plans: FilePlan[]): Match[] {
  return plans.flatMap(({ rewrites }) => rewrites.map(({ match }) => match));
}

/** What Replace leaves whatever the user chooses, in sentences. `plans` are those of the hits that are text files. */
function describeUnwritable(hits: Hit[], plans: FilePlan[]): string[] {
  const documents = hits.length - plans.length;
  const left = plans.reduce(
    (sum, { hit, rewrites }) => sum + (hit.matches?.length ?? 0) - rewrites.length,
    0,
  );
  return [
    documents > 0 && l10n.t("Left alone, as documents that Xun only reads: {0}.", formatFileCount(documents)),
    left > 0 &&
      l10n.t(
        "Left alone, as cut by a line break or escaped in a way that the new text cannot be: {0}.",
        formatMatchCount(left),
      ),
  ].filter((sentence) => sentence !== false);
}

function formatOtherSpellings(count: number): string {
  return l10n.t("Left alone, as written differently from the query: {0}.", formatMatchCount(count));
}

function shorten(text: string): string {
  const characters = Array.from(text);
  return characters.length > MAX_QUOTED_LENGTH ? `${characters.slice(0, MAX_QUOTED_LENGTH).join("")}…` : text;
}
