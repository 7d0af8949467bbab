// How things on a cluster are named: its nodes, the index, repositories, and files (xun-cluster:/REPO/PATH). Loaded
// even when no cluster is set, so it must not import the client library.
import { URI } from "vscode-uri";
import { CLUSTER_SCHEME } from "../../../shared/protocol";
import { InputError } from "../../platform/errors";
import { pathToBytes } from "../../platform/paths";

export const CREDENTIAL_VARIABLES = {
  username: "XUN_CLUSTER_USERNAME",
  password: "XUN_CLUSTER_PASSWORD",
  apiKey: "XUN_CLUSTER_API_KEY",
} as const;

/** What may rank a repository's Chinese text, beside Xun's own terms. */
export const ANALYZERS = ["ik", "none"] as const;
export type Analyzer = (typeof ANALYZERS)[number];

/** Parses a comma-separated list of URLs. Error messages never quote a URL, since it may contain a secret. */
export function parseNodeUrls(url: string): string[] {
  if (url.includes("@")) {
    const { username, password } = CREDENTIAL_VARIABLES;
    throw new InputError(
      `The cluster's URL must not hold a user name or password. Set ${username} and ${password}, or sign in from the editor.`,
    );
  }
  return url.split(",").map((address) => {
    const node = URL.parse(address.trim());
    if (!node || !["http:", "https:"].includes(node.protocol) || node.search || node.hash) {
      throw new InputError("The cluster's URL must start with http:// or https://, and have no ? or # part.");
    }
    return node.href.replace(/\/$/, "");
  });
}

/** Also rejects commas and wildcards, with which one name would address other indexes. */
export function checkIndexName(index: string): void {
  if (!/^[a-z0-9][a-z0-9._-]{0,99}$/.test(index)) {
    throw new InputError(
      `The cluster index ${JSON.stringify(index)} must be 1 to 100 lower-case letters, digits, ".", "_" or "-", and start with a letter or digit.`,
    );
  }
}

/** A repository's name becomes the first path segment of its files' URIs. */
export function checkRepoName(repo: string): void {
  if (!/^(?!\.\.?$)[^/\\\p{Cc}]{1,200}$/u.test(repo)) {
    throw new InputError(
      `The repository name ${JSON.stringify(repo)} must be 1 to 200 characters with no slash, as a folder's name is.`,
    );
  }
}

/** The form in which `repo:` compares names: it ignores case. */
export function toRepoKey(repo: string): string {
  return repo.toLowerCase();
}

/** JSON cannot carry the bytes of a file name that are not valid UTF-8, so they are stored as %XX. */
export function toStoredPath(path: string): string {
  return path.replace(/\p{Surrogate}/gu, (byte) => `%${pathToBytes(byte).toString("hex").toUpperCase()}`);
}

export interface FileAddress {
  repo: string;
  path: string;
}

export function toClusterUri({ repo, path }: FileAddress): string {
  return URI.from({ scheme: CLUSTER_SCHEME, path: `/${repo}/${path}` }).toString();
}

export function isClusterUri(uri: string): boolean {
  return uri.toLowerCase().startsWith(`${CLUSTER_SCHEME}:`);
}

/** Escapes the same characters as `toClusterUri`, so that URIs can be compared as strings. */
export function normalizeClusterUri(uri: string): string {
  return URI.parse(uri).with({ scheme: CLUSTER_SCHEME }).toString();
}

/** Undefined if the URI does not name a file on a cluster. */
export function findClusterAddress(uri: string): FileAddress | undefined {
  try {
    const parts = isClusterUri(uri) && /^\/([^/]+)\/(.+)$/s.exec(URI.parse(uri).path);
    return parts ? { repo: parts[1], path: parts[2] } : undefined;
  } catch {
    // vscode-uri refuses a path that starts with two slashes.
    return undefined;
  }
}

export function parseClusterUri(uri: string): FileAddress {
  const address = findClusterAddress(uri);
  if (!address) throw new InputError(`${uri} is not of the form ${CLUSTER_SCHEME}:/REPO/PATH.`);
  return address;
}
