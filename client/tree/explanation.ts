// Shows why a file has its place in the results: the parts of its score.

import { l10n, type QuickPickItem, QuickPickItemKind, window } from "vscode";
import type { Hit, ScorePart } from "../../shared/search";
import { formatDisplayPath } from "../search/labels";
import type { SearchSession } from "../search/session";
import { escapeIcons } from "../workbench/escape";
import { UserError } from "../workbench/notifications";

const DECIMALS = 3;

export async function showExplanation(session: SearchSession, { uri }: Hit): Promise<void> {
  if (session.similarTo) throw new UserError(l10n.t("The scores of similar files cannot be explained."));
  const hit = await session.results?.fetchExplained(uri);
  if (!hit?.explanation) throw new UserError(l10n.t("This file is no longer among the results."));
  await window.showQuickPick(
    [
      ...buildPartItems(hit.explanation, "add", l10n.t("added up")),
      ...buildPartItems(hit.explanation, "multiply", l10n.t("then multiplied")),
    ],
    {
      title: l10n.t("Score {0}", hit.score.toFixed(DECIMALS)),
      placeHolder: formatDisplayPath(hit),
    },
  );
}

function buildPartItems(
  parts: ScorePart[],
  operation: ScorePart["operation"],
  title: string,
): QuickPickItem[] {
  const sign = operation === "add" ? "+" : "×";
  const items = parts
    .filter((part) => part.operation === operation)
    .map(({ name, value }) => ({ label: `${sign} ${value.toFixed(DECIMALS)}  ${escapeIcons(name)}` }));
  return items.length > 0 ? [{ label: title, kind: QuickPickItemKind.Separator }, ...items] : [];
}
