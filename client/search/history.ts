// Search history and saved searches: their storage in the workspace state, and their commands.

import { commands, EventEmitter, l10n, type Memento, type QuickPickItem, ThemeIcon, window } from "vscode";
import type { Commands } from "../workbench/commands";
import { escapeIcons } from "../workbench/escape";
import { showInfo, UserError } from "../workbench/notifications";
import type { ChoiceCounts } from "./choices";
import { isBlank, type Search } from "./search";
import type { SearchSession } from "./session";

const MAX_HISTORY_LENGTH = 100;

interface SavedSearch {
  name: string;
  search: Search;
}

/** Both lists are ordered newest first. */
export class SearchStore {
  private readonly historyEmitter = new EventEmitter<void>();
  readonly onDidChangeHistory = this.historyEmitter.event;

  constructor(
    private readonly memento: Memento,
    private readonly choices: ChoiceCounts,
  ) {}

  get history(): Search[] {
    return this.memento.get("history", []);
  }

  get saved(): SavedSearch[] {
    return this.memento.get("saved", []);
  }

  addToHistory(search: Search): void {
    if (isBlank(search)) return;
    const others = this.history.filter(({ query }) => query !== search.query);
    this.writeHistory([search, ...others].slice(0, MAX_HISTORY_LENGTH));
  }

  clearHistory(): void {
    this.writeHistory([]);
    this.choices.clear();
  }

  async save(name: string, search: Search): Promise<void> {
    await this.memento.update("saved", [{ name, search }, ...this.savedExcept(name)]);
  }

  async deleteSaved(name: string): Promise<void> {
    await this.memento.update("saved", this.savedExcept(name));
  }

  private savedExcept(name: string): SavedSearch[] {
    return this.saved.filter((saved) => saved.name !== name);
  }

  private writeHistory(history: Search[]): void {
    void this.memento.update("history", history);
    this.historyEmitter.fire();
  }
}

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
