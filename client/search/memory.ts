import { EventEmitter, type Memento } from "vscode";
import { isBlank, type Search } from "./search";

const HISTORY_LENGTH = 100;

export interface SavedSearch {
  name: string;
  search: Search;
}

/** The workspace's recent and saved searches, newest first. */
export class SearchMemory {
  private readonly change = new EventEmitter<void>();
  readonly onDidChangeHistory = this.change.event;

  constructor(private readonly storage: Memento) {}

  get history(): Search[] {
    return this.storage.get("history", []);
  }

  get saved(): SavedSearch[] {
    return this.storage.get("saved", []);
  }

  remember(search: Search): void {
    if (isBlank(search)) return;
    const others = this.history.filter(({ query }) => query !== search.query);
    this.writeHistory([search, ...others].slice(0, HISTORY_LENGTH));
  }

  clearHistory(): void {
    this.writeHistory([]);
  }

  async save(name: string, search: Search): Promise<void> {
    await this.storage.update("saved", [{ name, search }, ...this.savedExcept(name)]);
  }

  async forget(name: string): Promise<void> {
    await this.storage.update("saved", this.savedExcept(name));
  }

  private savedExcept(name: string): SavedSearch[] {
    return this.saved.filter((saved) => saved.name !== name);
  }

  private writeHistory(history: Search[]): void {
    void this.storage.update("history", history);
    this.change.fire();
  }
}
