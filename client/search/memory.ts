import { EventEmitter, type Memento } from "vscode";
import { isBlank, type Search } from "./search";

const MAX_HISTORY_LENGTH = 100;

export interface SavedSearch {
  name: string;
  search: Search;
}

/** The workspace's recent and saved searches, newest first. */
export class SearchStore {
  private readonly historyEmitter = new EventEmitter<void>();
  readonly onDidChangeHistory = this.historyEmitter.event;

  constructor(private readonly memento: Memento) {}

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
