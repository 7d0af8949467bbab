// The messages between the extension host and the query box's webview.

import type { SearchForm } from "../search/search";

/** A removable badge for a part of the search that has no form field: a folder, filter, sort order or Find Similar. */
export interface Chip {
  id: string;
  icon: string;
  label: string;
  removeLabel: string;
}

/** What the query box shows about the latest search. */
export interface SearchReport {
  summary: string;
  error?: string;
  suggestion?: string;
  notices: string[];
  chips: Chip[];
}

/**
 * The webview numbers its edits. `lastEdit` is the latest one that `form` includes, so that the webview can keep
 * newer ones.
 */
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
