// Decides which of the cluster's files the workspace overrides. A checkout is a local copy of a repository. If a
// folder of a repository exists in the workspace, only its local files count, whether changed, unsaved or deleted.
// The cluster adds only the folders that are absent.
import fs from "node:fs";
import path from "node:path";
import { toRepoKey } from "../../backends/cluster/names";
import {
  allOf,
  anyOf,
  anyTerm,
  MATCH_ALL,
  not,
  term,
  type Clause,
} from "../../backends/cluster/query/clause";
import { toFsPath, toRelativePath } from "../../platform/paths";

export interface WorkspaceFolder {
  root: string;
  name: string;
}

export interface Checkout {
  repo: string;
  folder: WorkspaceFolder;
  /** The repository's root on disk. */
  root: string;
  /** The folder of the repository that is open in the workspace; "" for all of it. */
  subfolder: string;
}

/**
 * `repos` is the setting that maps a repository's name to the path of its checkout. For each workspace folder, the
 * checkouts inside it come first, then the one that equals or encloses it.
 */
export function findCheckouts(folders: WorkspaceFolder[], repos: Record<string, string>): Checkout[] {
  return folders.flatMap((folder) => {
    const named = Object.entries(repos).map(([repo, location]) => ({
      repo,
      folder,
      root: path.resolve(location),
    }));
    const inside = named.filter(({ root }) => toRelativePath(folder.root, root) && fs.existsSync(root));
    const enclosing = named.flatMap((checkout) => {
      const subfolder = toRelativePath(checkout.root, folder.root);
      return subfolder === undefined ? [] : [{ ...checkout, subfolder }];
    });
    const nearest = enclosing.sort((left, right) => left.subfolder.length - right.subfolder.length).at(0);
    return [
      ...inside.map((checkout) => ({ ...checkout, subfolder: "" })),
      nearest ?? { repo: folder.name, folder, root: folder.root, subfolder: "" },
    ];
  });
}

/** Matches the files outside every checked-out folder. `getFolders` lists a repository's folders on the cluster. */
export async function notCheckedOutClause(
  checkouts: Checkout[],
  getFolders: (repoKey: string) => Promise<string[]>,
): Promise<Clause> {
  if (checkouts.length === 0) return MATCH_ALL;
  const whole: string[] = [];
  const partial: Clause[] = [];
  const folders = await Promise.all(checkouts.map(({ repo }) => getFolders(toRepoKey(repo))));
  for (const [index, checkout] of checkouts.entries()) {
    const { subfolder } = checkout;
    const repoKey = toRepoKey(checkout.repo);
    const absent = findAbsentFolders(checkout, folders[index]);
    const conditions = [
      ...(subfolder === "" ? [] : [term("folders", subfolder)]),
      ...(absent.length === 0 ? [] : [not(anyTerm("folders", absent))]),
    ];
    if (conditions.length === 0) whole.push(repoKey);
    else partial.push(allOf([term("repoKey", repoKey), ...conditions]));
  }
  return not(anyOf([anyTerm("repoKey", whole), ...partial]));
}

/** The topmost folders that are not on disk. `folders` must list each folder after its parent. */
function findAbsentFolders({ root }: Checkout, folders: string[]): string[] {
  const present = new Set([""]);
  const absent: string[] = [];
  for (const folder of folders) {
    if (!present.has(folder.slice(0, Math.max(0, folder.lastIndexOf("/"))))) continue;
    if (fs.existsSync(toFsPath(root, folder))) present.add(folder);
    else absent.push(folder);
  }
  return absent;
}
