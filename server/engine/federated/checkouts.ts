// Which of the cluster's files the workspace speaks for. Where a folder of a repository exists in the workspace, its
// files are the local ones alone: changed, unsaved or deleted. The cluster adds only the folders that are not there.
import fs from "node:fs";
import path from "node:path";
import { toRepoKey } from "../../backends/cluster/names";
import {
  allOf,
  anyOf,
  anyTerm,
  EVERYTHING,
  not,
  term,
  type Clause,
} from "../../backends/cluster/query/clause";
import { toFsPath, relativePathIn } from "../../platform/paths";

export interface WorkspaceFolder {
  root: string;
  name: string;
}

export interface Checkout {
  repo: string;
  folder: WorkspaceFolder;
  /** Where the top of the repository is on disk. */
  root: string;
  /** The folder of the repository that the workspace holds; "" for all of it. */
  part: string;
}

/**
 * `repos` is the setting: a repository's name, and the path of its checkout. For each workspace folder, the
 * checkouts inside it come before the one that it is, or lies in.
 */
export function checkoutsOf(folders: WorkspaceFolder[], repos: Record<string, string>): Checkout[] {
  return folders.flatMap((folder) => {
    const named = Object.entries(repos).map(([repo, location]) => ({
      repo,
      folder,
      root: path.resolve(location),
    }));
    const inside = named.filter(({ root }) => relativePathIn(folder.root, root) && fs.existsSync(root));
    const around = named.flatMap((checkout) => {
      const part = relativePathIn(checkout.root, folder.root);
      return part === undefined ? [] : [{ ...checkout, part }];
    });
    const nearest = around.sort((left, right) => left.part.length - right.part.length).at(0);
    return [
      ...inside.map((checkout) => ({ ...checkout, part: "" })),
      nearest ?? { repo: folder.name, folder, root: folder.root, part: "" },
    ];
  });
}

/** The cluster's files that lie in no checked-out folder. `foldersOf` lists a repository's folders on the cluster. */
export async function notCheckedOut(
  checkouts: Checkout[],
  foldersOf: (repoKey: string) => Promise<string[]>,
): Promise<Clause> {
  if (checkouts.length === 0) return EVERYTHING;
  const whole: string[] = [];
  const partial: Clause[] = [];
  const folders = await Promise.all(checkouts.map(({ repo }) => foldersOf(toRepoKey(repo))));
  for (const [at, checkout] of checkouts.entries()) {
    const { part } = checkout;
    const repoKey = toRepoKey(checkout.repo);
    const absent = absentFolders(checkout, folders[at]);
    const limits = [
      ...(part === "" ? [] : [term("folders", part)]),
      ...(absent.length === 0 ? [] : [not(anyTerm("folders", absent))]),
    ];
    if (limits.length === 0) whole.push(repoKey);
    else partial.push(allOf([term("repoKey", repoKey), ...limits]));
  }
  return not(anyOf([anyTerm("repoKey", whole), ...partial]));
}

/** The topmost folders that are not on disk. In `folders`, each comes after its parent. */
function absentFolders({ root }: Checkout, folders: string[]): string[] {
  const present = new Set([""]);
  const absent: string[] = [];
  for (const folder of folders) {
    if (!present.has(folder.slice(0, Math.max(0, folder.lastIndexOf("/"))))) continue;
    if (fs.existsSync(toFsPath(root, folder))) present.add(folder);
    else absent.push(folder);
  }
  return absent;
}
