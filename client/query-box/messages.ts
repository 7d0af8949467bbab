import type { SearchForm } from "../search/search";

/** Something besides the form that shapes the results. The user can remove it. */
export interface Chip {
  id: string;
  icon: string;
  label: string;
  removeLabel: string;
}

/** What the box says about the latest search. */
export interface SearchReport {
  summary: string;
  error?: string;
  suggestion?: string;
  notices: string[];
  chips: Chip[];
}

/** The box numbers its edits. `lastEdit` tells it which of them a form from the extension does not know of yet. */
export type ToWebview =
  | { type: "form"; form: SearchForm; lastEdit: number }
  | { type: "report"; report: SearchReport }
  | { type: "history"; queries: string[] }
  | { type: "focus" }
  | { type: "heldKey"; key: string };

export type FromWebview =
  | { type: "ready" | "remember" | "submit" | "help" | "focusResults" | "acceptSuggestion" }
  | { type: "edit"; change: Partial<SearchForm>; number: number }
  | { type: "focused"; hasFocus: boolean }
  | { type: "removeChip"; id: string };
