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

/** VS Code loads all the files of a workspace edit at once. */
const MAX_FILES = 5000;
const MAX_LISTED_LOCATIONS = 5;

/**
 * Replaces the exact hits of the sidebar's search in one workspace edit, which the user confirms in the refactor
 * preview.
 */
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
  // A regex search folds only case, so its matches need no spelling check.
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
  /** "path:line" of each match that was skipped because its text has changed or cannot be read. */
  staleLocations: string[];
  /** The number of matches that start unticked in the preview. */
  unticked: number;
}

/** Builds one edit from the matches whose text is unchanged since the search. */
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
  // VS Code opens the refactor preview only if some change needs confirmation, and shows such changes unticked. If
  // none does, force the preview with a no-op change, which it does not list.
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

/**
 * Gives a document in a non-default encoding a tab. Without one, VS Code may dispose of it, reload it in the
 * default encoding for the edit, and so corrupt the file.
 */
async function loadAndKeepOpen(hit: Hit): Promise<TextDocument> {
  const document = await loadDocument(hit);
  if (document.encoding !== getDefaultEncoding(document.uri)) {
    await window.showTextDocument(document, { preview: false, preserveFocus: true });
  }
  return document;
}

/** Ignores line endings, which VS Code normalizes when it loads a document. */
function hasTextAt(document: TextDocument, range: Range, text: string): boolean {
  const normalizeEol = (lines: string): string => lines.replace(/\r\n?/g, "\n");
  return (
    document.validateRange(range).isEqual(range) &&
    normalizeEol(document.getText(range)) === normalizeEol(text)
  );
}
