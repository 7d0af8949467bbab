// The messages between the extension host and the query box's webview.

import type { ReplaceForm, SearchForm } from "../search/search";
import type { SidebarMetrics } from "../tree/ruler";

export type Form = SearchForm & ReplaceForm;

/** A removable badge for a part of the search that has no form field: a folder, filter, sort order or Find Similar. */
export interface Chip {
  id: string;
  icon: string;
  label: string;
  removeLabel: string;
}

/** What the query box shows about the latest search. */
export interface SearchReport {
  /** The count that the tree shows, for a screen reader. */
  announcement: string;
  canReplace: boolean;
  error?: string;
  suggestion?: string;
  /** Only while the tree is empty, and so cannot show them. */
  notices: string[];
  chips: Chip[];
}

/**
 * The webview numbers its edits. `lastEdit` is the latest one that `form` includes, so that the webview can keep
 * newer ones.
 */
export type ToWebview =
  | { type: "form"; form: Form; lastEdit: number }
  | { type: "report"; report: SearchReport }
  | { type: "history"; queries: string[] }
  | { type: "focus"; field: "query" | "replacement" }
  | { type: "heldKey"; key: string };

export type FromWebview =
  | { type: "ready" | "remember" | "submit" | "replaceAll" | "focusResults" | "acceptSuggestion" }
  | { type: "edit"; change: Partial<Form>; number: number }
  | { type: "resized"; metrics: SidebarMetrics }
  | { type: "focused"; hasFocus: boolean }
  | { type: "removeChip"; id: string };
