import { env, l10n, ViewColumn, window } from "vscode";
import { buildListing } from "../listing/listing";
import { formatDisplayPath, formatFullPath } from "../search/labels";
import type { SearchSession } from "../search/session";
import { formatPreview } from "../search/snippet";
import type { Commands } from "../workbench/commands";
import { showExplanation } from "./explanation";
import type { Navigation } from "./navigation";
import type { ResultsTree } from "./results-tree";
import { collectHits, flatten, type Grouping, type Row } from "./rows";

export function createRowCommands(
  session: SearchSession,
  tree: ResultsTree,
  navigation: Navigation,
): Commands {
  /** Context menus pass the row as an argument. Keybindings do not, and act on the focused row. */
  const onRow = (act: (row: Row) => Thenable<unknown>) => async (clicked?: Row) => {
    const row = clicked?.kind ? clicked : await tree.findFocusedRow();
    if (row) await act(row);
  };

  async function dismiss(row: Row): Promise<void> {
    const before = tree.rows;
    const index = before.findIndex(({ id }) => id === row.id);
    for (const hit of collectHits(row)) {
      const lines = ["line", "heading", "definition"].includes(row.kind) ? hit.lines : [undefined];
      for (const line of lines) session.results?.dismissals.add(hit.uri, line);
    }
    const remaining = new Set(tree.pendingRows.map(({ id }) => id));
    const nearest = [...before.slice(index + flatten([row]).length), ...before.slice(0, index).reverse()];
    const next = nearest.find(({ id }) => remaining.has(id));
    // Select before redrawing. Afterwards `select` would wait for the redraw, and could steal the focus from
    // wherever the user has moved it.
    if (next) await tree.select(next, { focus: true });
    session.redraw();
  }

  async function copy(row: Row): Promise<void> {
    const text =
      row.kind === "line"
        ? formatPreview(row.line.preview)
        : buildListing(collectHits(row), formatDisplayPath).text;
    await env.clipboard.writeText(text);
  }

  return {
    "xun.openRow": onRow((row) => navigation.open(row, { preview: true, preserveFocus: true })),
    "xun.editRow": onRow((row) =>
      row.children.length > 0 && row.kind !== "file"
        ? Promise.resolve()
        : navigation.open(row, { preview: false }),
    ),
    "xun.openRowToSide": onRow((row) => navigation.open(row, { viewColumn: ViewColumn.Beside })),
    "xun.dismiss": onRow(dismiss),
    "xun.copy": onRow(copy),
    "xun.copyPath": onRow((row) => env.clipboard.writeText(collectHits(row).map(formatFullPath).join("\n"))),
    "xun.explainScore": onRow(async (row) => {
      if (row.kind === "file") await showExplanation(session, row.hit);
    }),
    "xun.nextHit": () => navigation.step(1),
    "xun.previousHit": () => navigation.step(-1),
    "xun.group": async () => {
      const labels: [Grouping, string][] = [
        ["file", l10n.t("By file")],
        ["folder", l10n.t("By folder")],
        ["heading", l10n.t("By heading")],
        ["definition", l10n.t("By definition")],
      ];
      const items = labels.map(([grouping, label]) => ({
        grouping,
        label,
        description: grouping === tree.grouping ? l10n.t("current") : undefined,
      }));
      const picked = await window.showQuickPick(items, { title: l10n.t("Group Results") });
      if (picked) await tree.groupBy(picked.grouping);
    },
  };
}
