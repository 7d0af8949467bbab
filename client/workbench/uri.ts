import { unescape } from "node:querystring";

/** A URI as text, or the editor's Uri. */
type UriLike = string | { toString: () => string };

/**
 * One string for all the ways to write a URI. The server writes `file:///C:/c++` as Node does, and the editor
 * `file:///c%3A/c%2B%2B`. On Windows and macOS, the editor also takes names that differ in case for one file.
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
