import type { Form } from "../search/search";

/** Something besides the form that shapes the results. The user can remove it. */
export interface Chip {
  id: string;
  icon: string;
  label: string;
  removeLabel: string;
}

/** What the box says about the latest search. */
export interface Report {
  summary: string;
  error?: string;
  suggestion?: string;
  notices: string[];
  chips: Chip[];
}

export type ToWebview =
  | { type: "form"; form: Form }
  | { type: "report"; report: Report }
  | { type: "history"; queries: string[] }
  | { type: "focus" };

export type FromWebview =
  | { type: "ready" | "remember" | "submit" | "help" | "focusResults" | "acceptSuggestion" }
  | { type: "form"; form: Form }
  | { type: "removeChip"; id: string };
