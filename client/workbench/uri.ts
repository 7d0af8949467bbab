import { unescape } from "node:querystring";

/** A URI string or a `vscode.Uri`. */
type UriLike = string | { toString: () => string };

/**
 * Returns the same key for every spelling of a URI. The server writes `file:///C:/c++`, as Node does, where VS Code
 * writes `file:///c%3A/c%2B%2B`. On Windows and macOS, VS Code also ignores case in file names.
 */
export function getComparisonKey(uri: UriLike, platform: NodeJS.Platform = process.platform): string {
  const text = unescape(uri.toString()).replace(/\/$/, "");
  if (!text.startsWith("file:")) return text;
  if (platform === "darwin") return text.normalize().toLowerCase();
  return platform === "win32" ? text.toLowerCase() : text;
}

export function isSameUri(one: UriLike | undefined, other: UriLike | undefined): boolean {
  return one !== undefined && other !== undefined && getComparisonKey(one) === getComparisonKey(other);
}
