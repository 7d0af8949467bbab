import { l10n, ProgressLocation, window, workspace } from "vscode";
import { LIMITS } from "../../shared/limits";
import type { Hit, Match } from "../../shared/search";
import { inform, Refusal, warn } from "../notify";
import { countFiles, formatNumber } from "../search/counts";
import type { SearchSession } from "../search/session";
import { planReplacement } from "./plan";
import { differsOnlyInCase } from "./same-spelling";
import { expandTemplate } from "./template";

/** The editor loads every file of an edit at once. */
const MAX_FILES = 5000;
const PLACES_NAMED = 5;

/** Replaces the exact hits of the sidebar's search, through the refactor preview, as one edit. */
export async function replaceHits(session: SearchSession): Promise<void> {
  const hits = await replaceableHits(session);
  const { mode, query } = session.search;
  const isRegex = mode === "regex";
  const template = await window.showInputBox({
    title: l10n.t("Replace in {0}", countFiles(hits.length)),
    prompt: isRegex
      ? l10n.t("The new text; $1 stands for the first group. A preview comes next.")
      : l10n.t("The new text. A preview comes next."),
    ignoreFocusOut: true,
  });
  if (template === undefined) return;

  const replacementFor = (match: Match): string => (isRegex ? expandTemplate(template, match) : template);
  // A regular expression folds nothing but case.
  const isAsTyped = ({ text }: Match): boolean => isRegex || differsOnlyInCase(text, query);
  const plan = await window.withProgress(
    {
      location: ProgressLocation.Notification,
      title: l10n.t("Preparing the replacement"),
      cancellable: true,
    },
    async (_, cancellation) => {
      const planned = await planReplacement(hits, replacementFor, isAsTyped, cancellation);
      return cancellation.isCancellationRequested ? undefined : planned;
    },
  );
  if (!plan) return;
  const { edit, changed, unticked } = plan;
  if (changed.length > 0) {
    const more = changed.length > PLACES_NAMED ? ` … +${changed.length - PLACES_NAMED}` : "";
    const places = changed.slice(0, PLACES_NAMED).join(", ") + more;
    warn(l10n.t("Left alone, because the text has changed since the search or cannot be read: {0}", places));
  }
  if (unticked > 0) {
    inform(
      l10n.t(
        "Matches left unticked, because they differ from the query by more than letter case: {0}",
        formatNumber(unticked),
      ),
    );
  }
  if (edit.size > 0) await workspace.applyEdit(edit, { isRefactoring: true });
}

async function replaceableHits(session: SearchSession): Promise<Hit[]> {
  const results = await session.settled();
  if (session.search.mode === "query") {
    throw new Refusal(l10n.t("Replace needs a literal or regular-expression search."), [
      l10n.t("Search Literally"),
      "xun.toggleLiteral",
    ]);
  }
  const page = { limit: MAX_FILES + 1, maxLines: LIMITS.linesPerFile, matches: true, related: false };
  const { hits, isCut, complete } = await results.everything(page);
  if (isCut)
    throw new Refusal(l10n.t("Narrow the search first: Xun replaces in at most {0}.", countFiles(MAX_FILES)));
  if (!complete) warn(l10n.t("These results are incomplete."));
  const local = hits.filter(({ uri }) => uri.startsWith("file:"));
  if (local.length < hits.length) {
    warn(
      l10n.t("Left alone, as read-only copies from the cluster: {0}", countFiles(hits.length - local.length)),
    );
  }
  if (local.length === 0) throw new Refusal(l10n.t("There is nothing to replace."));
  return local;
}
