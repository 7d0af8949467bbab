import {
  type CancellationToken,
  l10n,
  ProgressLocation,
  Range,
  type TextDocument,
  window,
  workspace,
  WorkspaceEdit,
} from "vscode";
import { LIMITS } from "../../shared/limits";
import type { Hit, Match } from "../../shared/search";
import { getDefaultEncoding, loadDocument } from "../editors/open-hit";
import { formatDisplayPath, formatFileCount, formatNumber } from "../search/labels";
import type { SearchSession } from "../search/session";
import { showInfo, showWarning, UserError } from "../workbench/notifications";
import { differsOnlyInCase, expandTemplate } from "./match-text";

/** The editor loads every file of an edit at once. */
const MAX_FILES = 5000;
const MAX_LISTED_LOCATIONS = 5;

/** Replaces the exact hits of the sidebar's search, through the refactor preview, as one edit. */
export async function replaceHits(session: SearchSession): Promise<void> {
  const hits = await fetchReplaceableHits(session);
  const { mode, query } = session.search;
  const isRegex = mode === "regex";
  const template = await window.showInputBox({
    title: l10n.t("Replace in {0}", formatFileCount(hits.length)),
    prompt: isRegex
      ? l10n.t("The new text; $1 stands for the first group. A preview comes next.")
      : l10n.t("The new text. A preview comes next."),
    ignoreFocusOut: true,
  });
  if (template === undefined) return;

  const getReplacement = (match: Match): string => (isRegex ? expandTemplate(template, match) : template);
  // A regular expression folds nothing but case.
  const isSpelledAsQuery = ({ text }: Match): boolean => isRegex || differsOnlyInCase(text, query);
  const plan = await window.withProgress(
    {
      location: ProgressLocation.Notification,
      title: l10n.t("Preparing the replacement"),
      cancellable: true,
    },
    async (_, cancellation) => {
      const planned = await planReplacement(hits, getReplacement, isSpelledAsQuery, cancellation);
      return cancellation.isCancellationRequested ? undefined : planned;
    },
  );
  if (!plan) return;
  const { edit, staleLocations, unticked } = plan;
  if (staleLocations.length > 0) {
    const more =
      staleLocations.length > MAX_LISTED_LOCATIONS
        ? ` … +${staleLocations.length - MAX_LISTED_LOCATIONS}`
        : "";
    const locations = staleLocations.slice(0, MAX_LISTED_LOCATIONS).join(", ") + more;
    showWarning(
      l10n.t("Left alone, because the text has changed since the search or cannot be read: {0}", locations),
    );
  }
  if (unticked > 0) {
    showInfo(
      l10n.t(
        "Matches left unticked, because they differ from the query by more than letter case: {0}",
        formatNumber(unticked),
      ),
    );
  }
  if (edit.size > 0) await workspace.applyEdit(edit, { isRefactoring: true });
}

async function fetchReplaceableHits(session: SearchSession): Promise<Hit[]> {
  const results = await session.waitForResults();
  if (session.search.mode === "query") {
    throw new UserError(l10n.t("Replace needs a literal or regular-expression search."), [
      l10n.t("Search Literally"),
      "xun.toggleLiteral",
    ]);
  }
  const page = { limit: MAX_FILES + 1, maxLines: LIMITS.linesPerFile, matches: true, related: false };
  const { hits, isTruncated, complete } = await results.fetchAll(page);
  if (isTruncated)
    throw new UserError(
      l10n.t("Narrow the search first: Xun replaces in at most {0}.", formatFileCount(MAX_FILES)),
    );
  if (!complete) showWarning(l10n.t("These results are incomplete."));
  const local = hits.filter(({ uri }) => uri.startsWith("file:"));
  if (local.length < hits.length) {
    showWarning(
      l10n.t(
        "Left alone, as read-only copies from the cluster: {0}",
        formatFileCount(hits.length - local.length),
      ),
    );
  }
  if (local.length === 0) throw new UserError(l10n.t("There is nothing to replace."));
  return local;
}

interface ReplacePlan {
  edit: WorkspaceEdit;
  /** The path and line of each match whose text is no longer what the search found. */
  staleLocations: string[];
  unticked: number;
}

/** One edit for all the matches that are still as they were found. */
async function planReplacement(
  hits: Hit[],
  getReplacement: (match: Match) => string,
  isSpelledAsQuery: (match: Match) => boolean,
  cancellation: CancellationToken,
): Promise<ReplacePlan> {
  const plan: ReplacePlan = { edit: new WorkspaceEdit(), staleLocations: [], unticked: 0 };
  const label = l10n.t("Replace");
  const ticked = { label, needsConfirmation: false };
  const unticked = { label: l10n.t("Written differently from the query"), needsConfirmation: true };
  for (const hit of hits) {
    if (cancellation.isCancellationRequested) break;
    const document = await loadAndKeepOpen(hit).catch(() => undefined);
    for (const match of getVisibleMatches(hit)) {
      const range = new Range(match.start.line, match.start.character, match.end.line, match.end.character);
      if (document && hasTextAt(document, range, match.text)) {
        const metadata = isSpelledAsQuery(match) ? ticked : unticked;
        plan.edit.replace(document.uri, range, getReplacement(match), metadata);
        if (metadata === unticked) plan.unticked++;
      } else plan.staleLocations.push(`${formatDisplayPath(hit)}:${match.start.line + 1}`);
    }
  }
  // The preview opens only for a change that needs confirmation, and shows such changes unticked. Where there
  // is none, this one, which does nothing and is not listed, opens the preview.
  const first = plan.edit.entries().at(0);
  if (first && plan.unticked === 0)
    plan.edit.createFile(first[0], { ignoreIfExists: true }, { label, needsConfirmation: true });
  return plan;
}

/** The matches that start on a line which the user has not dismissed. */
function getVisibleMatches({ matches = [], lines }: Hit): Match[] {
  const visibleLines = new Set(lines.map(({ line }) => line));
  return matches.filter(({ start }) => visibleLines.has(start.line));
}

/** The editor drops a document that has no tab, and would then read it again in its usual encoding and ruin it. */
async function loadAndKeepOpen(hit: Hit): Promise<TextDocument> {
  const document = await loadDocument(hit);
  if (document.encoding !== getDefaultEncoding(document.uri)) {
    await window.showTextDocument(document, { preview: false, preserveFocus: true });
  }
  return document;
}

/** The editor gives a document one kind of line end, whatever the file has. */
function hasTextAt(document: TextDocument, range: Range, text: string): boolean {
  const normalizeEol = (lines: string): string => lines.replace(/\r\n?/g, "\n");
  return (
    document.validateRange(range).isEqual(range) &&
    normalizeEol(document.getText(range)) === normalizeEol(text)
  );
}
