import { commands, env, l10n, Uri, ViewColumn, window } from "vscode";
import { formatPreview } from "../../shared/hit-lines";
import { toShownLine } from "../../shared/notebook-lines";
import { openInOwnProgram } from "../documents/own-program";
import { buildListing } from "../listing/listing";
import type { Replacer } from "../replace/replacer";
import { formatDisplayPath, formatFullPath, LOCAL_WORDING } from "../search/labels";
import type { HitPart } from "../search/results";
import type { SearchSession } from "../search/session";
import type { Commands } from "../workbench/commands";
import { showExplanation } from "./explanation";
import type { Navigation } from "./navigation";
import type { ResultsTree } from "./results-tree";
import { collectHits, flatten, type Grouping, isAside, isPartOfFile, type Row } from "./rows";

export function createRowCommands(
  session: SearchSession,
  tree: ResultsTree,
  navigation: Navigation,
  replacer: Replacer,
): Commands {
  /** Context menus pass the row as an argument. Keybindings do not, and act on the focused row. */
  const onRow = (act: (row: Row) => Thenable<unknown>) => async (clicked?: Row) => {
    const row = clicked?.kind ? clicked : await tree.findFocusedRow();
    if (row) await act(row);
  };

  /** Lets `remove` take the row out of the results, and moves the selection to the nearest row that stays. */
  async function removeRow(row: Row, remove: () => unknown): Promise<void> {
    const before = tree.rows;
    const index = before.findIndex(({ id }) => id === row.id);
    await remove();
    const remaining = new Set(tree.pendingRows.map(({ id }) => id));
    const nearest = [...before.slice(index + flatten([row]).length), ...before.slice(0, index).reverse()];
    // From a line to a line, so that repeating the key never takes a whole file by surprise.
    const next = nearest.find(
      (near) =>
        remaining.has(near.id) &&
        (row.kind !== "line" || near.kind === "line") &&
        isAside(near) === isAside(row),
    );
    // Select before redrawing. Afterwards `select` would wait for the redraw, and could steal the focus from
    // wherever the user has moved it.
    if (next && !remaining.has(row.id)) await tree.select(next, { focus: true });
    session.redraw();
  }

  const listParts = (row: Row): HitPart[] =>
    collectHits(row).map(({ uri, lines }) => ({ uri, lines: isPartOfFile(row) ? lines : undefined }));

  async function copy(row: Row): Promise<void> {
    const text =
      row.kind === "line"
        ? formatPreview(toShownLine(row.line).preview)
        : buildListing(collectHits(row), formatDisplayPath, { wording: LOCAL_WORDING }).text;
    await env.clipboard.writeText(text);
  }

  return {
    "xun.openRow": (row: Row) => navigation.preview(row),
    "xun.passRow": () => navigation.notePassing(),
    "xun.editRow": onRow((row) =>
      "hit" in row || isPartOfFile(row) || row.kind === "moreFiles"
        ? navigation.open(row, { preview: false })
        : commands.executeCommand("list.toggleExpand"),
    ),
    "xun.openRowToSide": onRow((row) => navigation.open(row, { viewColumn: ViewColumn.Beside })),
    "xun.openRowInProgram": onRow((row) => openInOwnProgram(Uri.parse(collectHits(row)[0].uri))),
    "xun.dismiss": onRow((row) => removeRow(row, () => session.results?.dismiss(listParts(row)))),
    "xun.replaceRow": onRow((row) => removeRow(row, () => replacer.replaceParts(listParts(row)))),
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
