import { commands, l10n, type QuickPickItem, ThemeIcon, window } from "vscode";
import { showInfo, UserError } from "../notify";
import { escapeIcons } from "../plain-text";
import type { Commands } from "../workbench";
import type { SavedSearch, SearchStore } from "./memory";
import { isBlank } from "./search";
import type { SearchSession } from "./session";

export function createSavedSearchCommands(session: SearchSession, store: SearchStore): Commands {
  async function pick(title: string): Promise<SavedSearch | undefined> {
    if (store.saved.length === 0) throw new UserError(l10n.t("This workspace has no saved searches."));
    return window.showQuickPick(store.saved.map(buildSavedSearchItem), { title, matchOnDescription: true });
  }

  return {
    "xun.saveSearch": async () => {
      const { search } = session;
      if (isBlank(search)) {
        throw new UserError(l10n.t("Type a search in the sidebar first."), [
          l10n.t("Search"),
          "xun.focusQuery",
        ]);
      }
      const name = await window.showInputBox({
        title: l10n.t("Save Search"),
        prompt: l10n.t("A name for this search"),
        value: search.query,
      });
      if (name?.trim()) await store.save(name.trim(), search);
    },
    "xun.runSavedSearch": async () => {
      const picked = await pick(l10n.t("Run Saved Search"));
      if (picked) await commands.executeCommand("xun.showSearch", picked.search);
    },
    "xun.deleteSavedSearch": async () => {
      const picked = await pick(l10n.t("Delete Saved Search"));
      if (picked) await store.deleteSaved(picked.name);
    },
    "xun.clearHistory": () => {
      store.clearHistory();
      showInfo(l10n.t("The search history is cleared."));
    },
  };
}

export function buildSavedSearchItem(saved: SavedSearch): QuickPickItem & SavedSearch {
  return {
    ...saved,
    label: escapeIcons(saved.name),
    description: escapeIcons(saved.search.query),
    iconPath: new ThemeIcon("bookmark"),
  };
}
