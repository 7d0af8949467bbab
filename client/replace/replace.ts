import { l10n, ProgressLocation, window, workspace } from "vscode";
import { LIMITS } from "../../shared/limits";
import type { Hit, Match } from "../../shared/search";
import { showInfo, UserError, showWarning } from "../notify";
import { formatFileCount, formatNumber } from "../search/counts";
import type { SearchSession } from "../search/session";
import { planReplacement } from "./plan";
import { differsOnlyInCase } from "./same-spelling";
import { expandTemplate } from "./template";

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
  const { edit, staleLocations: changed, unticked } = plan;
  if (changed.length > 0) {
    const more = changed.length > MAX_LISTED_LOCATIONS ? ` … +${changed.length - MAX_LISTED_LOCATIONS}` : "";
    const locations = changed.slice(0, MAX_LISTED_LOCATIONS).join(", ") + more;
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
  const { hits, isTruncated: isCut, complete } = await results.fetchAll(page);
  if (isCut)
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
