import { Uri, workspace } from "vscode";
import type { Hit } from "../../shared/search";

/** A hit's path, after its repository's name wherever more than one could be meant. */
export function formatDisplayPath({ uri, repo, path }: Hit): string {
  const isOnlyFolder = uri.startsWith("file:") && workspace.workspaceFolders?.length === 1;
  return isOnlyFolder ? path : `${repo}/${path}`;
}

/** What other programs know the file by. */
export function formatFullPath(hit: Hit): string {
  return hit.uri.startsWith("file:") ? Uri.parse(hit.uri).fsPath : formatDisplayPath(hit);
}
