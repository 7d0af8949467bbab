import { absolutePathOf } from "./paths";

/**
 * The same for every spelling of a file's URI: VS Code writes file:///c%3A/c%2B%2B where Node writes file:///C:/c++.
 * It does not ask the disk, so it stays the same while files come and go.
 */
export function uriKey(uri: string): string {
  const path = absolutePathOf(uri);
  if (path === undefined) return uri;
  if (process.platform === "darwin") return path.normalize();
  return process.platform === "win32" ? path.toLowerCase() : path;
}
