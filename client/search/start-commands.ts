import path from "node:path";
import { FileType, l10n, Uri, window, workspace } from "vscode";
import type { Server } from "../connection/server";
import { getSingleLineSelection, getSelectedText } from "../editors/selection";
import { UserError } from "../notify";
import type { QueryBox } from "../query-box/query-box";
import { isSameUri } from "../uri-identity";
import type { Commands } from "../workbench";
import type { SearchStore } from "./memory";
import {
  BLANK_SEARCH,
  DEFAULT_MATCHING,
  type Search,
  type Toggle,
  flipToggle,
  DEFAULT_SCOPE,
} from "./search";
import type { SearchSession } from "./session";

/** The ways to start a search in the sidebar, or to change the one that is there. */
export function createSearchCommands(
  server: Server,
  session: SearchSession,
  store: SearchStore,
  queryBox: QueryBox,
): Commands {
  async function show(change: Partial<Search>): Promise<void> {
    const loading = session.update(change);
    store.addToHistory(session.search);
    await Promise.all([loading, queryBox.focus()]);
  }
  /** A server that is starting is not waited for: the focus would move long after the command. */
  async function requireServer(): Promise<void> {
    if (server.state !== "starting") await server.ready();
  }
  const toggle = (name: Toggle) => () => session.update(flipToggle(session.search, name));

  return {
    "xun.focusQuery": () => {
      const query = getSingleLineSelection();
      return query === "" || session.search.mode === "regex" ? queryBox.focus() : show({ query });
    },
    "xun.showSearch": (search?: Partial<Search>) => show({ ...BLANK_SEARCH, ...search }),
    "xun.searchSelection": async () => {
      await requireServer();
      const query = getSelectedText({ orWord: true });
      if (query === "") throw new UserError(l10n.t("Select the text to search for first."));
      await show({ ...BLANK_SEARCH, query, mode: "literal" });
    },
    "xun.searchInFolder": async (clicked?: Uri) => {
      await requireServer();
      const folder = await resolveFolder(clicked ?? window.activeTextEditor?.document.uri);
      await Promise.all([session.update({ within: folder.toString() }), queryBox.focus()]);
    },
    "xun.findSimilar": async (clicked?: Uri) => {
      await requireServer();
      const active = window.activeTextEditor?.document;
      const uri = clicked ?? active?.uri;
      if (!uri) throw new UserError(l10n.t("Open a file first."));
      const isActive = active !== undefined && isSameUri(uri, active.uri);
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
    "xun.clearResults": () => session.update({ query: "", within: undefined, filters: [] }),
  };
}

async function resolveFolder(uri: Uri | undefined): Promise<Uri> {
  if (!uri || !workspace.getWorkspaceFolder(uri)) {
    throw new UserError(l10n.t("Choose a folder in the Explorer, or open a file in it."));
  }
  const { type } = await workspace.fs.stat(uri);
  return type & FileType.Directory ? uri : Uri.joinPath(uri, "..");
}
