import { l10n, type QuickPickItem, QuickPickItemKind, window } from "vscode";
import { type FacetName, type Facets, SORT_ORDERS, type SortOrder } from "../../shared/search";
import type { Server } from "../connection/server";
import { UserError } from "../notify";
import { escapeIcons } from "../plain-text";
import type { Commands } from "../workbench";
import { formatFileCount } from "./counts";
import { toParams } from "./search";
import type { SearchSession } from "./session";

export function createRefineCommands(server: Server, session: SearchSession): Commands {
  async function requireSearch(): Promise<void> {
    await session.waitForResults();
    if (session.similarTo) throw new UserError(l10n.t("Similar files cannot be narrowed or sorted."));
  }

  return {
    "xun.narrow": async () => {
      await requireSearch();
      const { search } = session;
      // Counting facets costs time, so it is done here and not at every keystroke.
      const params = { ...toParams(search), facets: true, maxLines: 0, related: false };
      const { facets, totalIsExact } = await server.request("xun/search", params);
      const items = facets ? buildFacetItems(facets, totalIsExact, search.filters) : [];
      if (items.length === 0) throw new UserError(l10n.t("There are no exact matches to narrow."));
      const picked = await window.showQuickPick(items, { title: l10n.t("Narrow Results") });
      if (picked?.filter) await session.update({ filters: [...search.filters, picked.filter] });
    },
    "xun.sort": async () => {
      await requireSearch();
      const items = SORT_ORDERS.map((sort) => ({
        sort,
        label: formatSortOrder(sort),
        description: sort === session.search.sort ? l10n.t("current") : undefined,
      }));
      const picked = await window.showQuickPick(items, { title: l10n.t("Sort Results") });
      if (picked) await session.update({ sort: picked.sort });
    },
  };
}

export function formatSortOrder(sort: SortOrder): string {
  return {
    relevance: l10n.t("Best match first"),
    path: l10n.t("Path, A to Z"),
    "-path": l10n.t("Path, Z to A"),
    modified: l10n.t("Oldest first"),
    "-modified": l10n.t("Newest first"),
    size: l10n.t("Smallest first"),
    "-size": l10n.t("Largest first"),
  }[sort];
}

function buildFacetItems(
  facets: Facets,
  isExact: boolean,
  applied: string[],
): (QuickPickItem & { filter?: string })[] {
  const titles: [FacetName, string][] = [
    ["repo", l10n.t("Repository")],
    ["language", l10n.t("Language")],
    ["folder", l10n.t("Folder")],
    ["age", l10n.t("Modified")],
  ];
  const ages: Partial<Record<string, string>> = {
    day: l10n.t("In the last day"),
    week: l10n.t("In the last week"),
    month: l10n.t("In the last month"),
    year: l10n.t("In the last year"),
    older: l10n.t("Over a year ago"),
  };
  return titles.flatMap(([name, title]) => {
    const values = facets[name].filter(({ filter }) => !applied.includes(filter));
    if (values.length < (name === "repo" ? 2 : 1)) return [];
    return [
      { label: title, kind: QuickPickItemKind.Separator },
      ...values.map(({ value, count, filter }) => ({
        filter,
        label: escapeIcons((name === "age" ? ages[value] : value) || filter),
        description: isExact ? formatFileCount(count) : l10n.t("About {0}", formatFileCount(count)),
      })),
    ];
  });
}
