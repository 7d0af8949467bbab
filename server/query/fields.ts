export const FILTER_FIELDS = ["path", "name", "ext", "lang", "repo", "size", "modified"] as const;
export type FilterField = (typeof FILTER_FIELDS)[number];

/** Every word that is syntax before a colon. */
export const FIELDS = [...FILTER_FIELDS, "heading", "regex", "pinyin", "same", "sort"] as const;

export const SAME_SCOPES = ["line", "section"] as const;
