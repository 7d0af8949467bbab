import path from "node:path";
import { FileType, l10n, type QuickPickItem, QuickPickItemKind, Uri, window, workspace } from "vscode";
import { type FacetName, type Facets, SORT_ORDERS, type WorkingSet } from "../../shared/search";
import type { Server } from "../connection/server";
import { getActiveFile, getSelectedText, getSingleLineSelection } from "../editors/active-editor";
import type { QueryBox } from "../query-box/query-box";
import type { Commands } from "../workbench/commands";
import { escapeIcons } from "../workbench/escape";
import { UserError } from "../workbench/notifications";
import { isSameUri } from "../workbench/uri";
import type { SearchStore } from "./history";
import { formatFileCount, formatSortOrder } from "./labels";
import {
  BLANK_REPLACE,
  BLANK_SEARCH,
  DEFAULT_MATCHING,
  DEFAULT_SCOPE,
  flipScope,
  flipToggle,
  type Search,
  type Toggle,
} from "./search";
import { resolveParams } from "./scopes";
import type { SearchSession } from "./session";

/** Commands that start a search in the sidebar, or change the current one. */
export function createSearchCommands(
  server: Server,
  session: SearchSession,
  store: SearchStore,
  queryBox: QueryBox,
): Commands {
  async function show(change: Partial<Search>, workingSet?: WorkingSet): Promise<void> {
    const loading = session.update(change, workingSet);
    store.addToHistory(session.search);
    await Promise.all([loading, queryBox.focus()]);
  }
  /**
   * Throws if there is no server. Does not wait for one that is starting: the focus would move long after the
   * command.
   */
  async function requireServer(): Promise<void> {
    if (server.state !== "starting") await server.ready();
  }
  const toggle = (name: Toggle) => () => session.update(flipToggle(session.search, name));

  return {
    // On the way back from the results, the editor's selection is only the previewed match.
    "xun.focusQuery": (options?: { keepsQuery?: boolean }) => {
      const query = options?.keepsQuery ? "" : getSingleLineSelection();
      return query === "" || session.search.mode === "regex" ? queryBox.focus() : show({ query });
    },
    // The palette passes its working set, since its previews may still be open.
    "xun.showSearch": (search?: Partial<Search>, workingSet?: WorkingSet) => {
      session.updateReplace(BLANK_REPLACE);
      return show({ ...BLANK_SEARCH, ...search }, workingSet);
    },
    "xun.searchSelection": async () => {
      await requireServer();
      const query = getSelectedText({ orWord: true });
      if (query === "") throw new UserError(l10n.t("Select the text to search for first."));
      await show({ ...BLANK_SEARCH, query, mode: isPlainWord(query) ? "query" : "literal" });
    },
    "xun.replace": async () => {
      await requireServer();
      await queryBox.focus("replacement");
    },
    "xun.searchInFolder": async (clicked?: Uri) => {
      await requireServer();
      const folder = await resolveFolder(clicked ?? getActiveFile());
      await Promise.all([session.update({ within: folder.toString() }), queryBox.focus()]);
    },
    "xun.findSimilar": async (clicked?: Uri) => {
      await requireServer();
      const active = window.activeTextEditor?.document;
      const uri = clicked ?? getActiveFile();
      if (!uri) throw new UserError(l10n.t("Open a file first."));
      const isActive = active !== undefined && isSameUri(uri, getActiveFile());
      const selection = isActive ? getSelectedText({ orWord: false }) : "";
      const text = selection || (isActive && active.isUntitled ? active.getText() : undefined);
      const name = selection ? l10n.t("the selection") : path.posix.basename(uri.path);
      await Promise.all([session.findSimilar(name, { uri: uri.toString(), text }), queryBox.focus()]);
    },
    "xun.toggleCaseSensitive": toggle("caseSensitive"),
    "xun.toggleWholeWord": toggle("wholeWord"),
    "xun.toggleRegex": toggle("regex"),
    "xun.toggleLiteral": toggle("literal"),
    "xun.matchPlainly": () => session.update(DEFAULT_MATCHING),
    "xun.searchEverywhere": () => session.update(DEFAULT_SCOPE),
    "xun.clearResults": () => {
      session.updateReplace({ replacement: "" });
      return session.update({ query: "", within: undefined, filters: [] });
    },
    "xun.searchIgnored": () => session.update(flipScope(session.search, "ignored")),
  };
}

/** Such a word means the same without Literal, which would stay on for the next search. */
function isPlainWord(text: string): boolean {
  return /^(?!(?:AND|OR|NOT)$)[\p{L}\p{N}_]+$/u.test(text);
}

async function resolveFolder(uri: Uri | undefined): Promise<Uri> {
  if (!uri || !workspace.getWorkspaceFolder(uri)) {
    throw new UserError(l10n.t("Choose a folder in the Explorer, or open a file in it."));
  }
  const { type } = await workspace.fs.stat(uri);
  return type & FileType.Directory ? uri : Uri.joinPath(uri, "..");
}

/** Commands that narrow the current results by a facet, or sort them. */
export function createRefineCommands(server: Server, session: SearchSession): Commands {
  async function requireSearch(): Promise<void> {
    await session.waitForResults();
    if (session.similarTo) throw new UserError(l10n.t("Similar files cannot be narrowed or sorted."));
  }

  return {
    "xun.narrow": async () => {
      await requireSearch();
      const { search } = session;
      // Facet counts are slow to compute, so they are requested here and not on every keystroke.
      const params = { ...(await resolveParams(search)), facets: true, maxLines: 0, related: false };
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
