// The URIs of files on a cluster: xun-cluster:/REPO/PATH. Loaded even when no cluster is set, so it must not import
// the client library.
import { URI } from "vscode-uri";
import { CLUSTER_SCHEME } from "../../../shared/protocol";
import { InputError } from "../../platform/errors";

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

export function parseClusterUri(uri: string): FileAddress {
  const parts = isClusterUri(uri) && /^\/([^/]+)\/(.+)$/s.exec(URI.parse(uri).path);
  if (!parts) throw new InputError(`${uri} is not of the form ${CLUSTER_SCHEME}:/REPO/PATH.`);
  return { repo: parts[1], path: parts[2] };
}
