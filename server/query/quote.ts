import { escapeGlob } from "./globs";

/** A filter in query syntax. For "folder", the value is a top folder's name, or "" for the files beside those. */
export function formatFacetFilter(field: "folder" | "lang" | "repo", value: string): string {
  if (field !== "folder") return `${field}:${quoteValue(value.replaceAll("\\", "\\\\"))}`;
  return value === "" ? "path:/*" : `path:${quoteValue(`/${escapeGlob(value)}/**`)}`;
}

function quoteValue(value: string): string {
  return /^[\p{L}\p{N}_/*.+#-]+$/u.test(value) ? value : `"${value.replaceAll('"', '\\"')}"`;
}
