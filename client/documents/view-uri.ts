// A document, such as a PDF, is shown as its extracted text, under a URI of its own: the file's, in another scheme.

import { Uri } from "vscode";
import { CLUSTER_SCHEME } from "../../shared/protocol";
import type { Hit } from "../../shared/search";

export const VIEW_SCHEME = "xun-document";

/** What a text editor opens for a hit. */
export function toEditorUri({ uri, document }: Pick<Hit, "uri" | "document">): Uri {
  const file = Uri.parse(uri);
  if (document === undefined) return file;
  return file.with({ scheme: VIEW_SCHEME, query: file.scheme === CLUSTER_SCHEME ? CLUSTER_SCHEME : "" });
}

/** The file that a view shows. Any other URI stands for itself. */
export function toViewedFile(uri: Uri): Uri {
  if (uri.scheme !== VIEW_SCHEME) return uri;
  return uri.with({ scheme: uri.query === CLUSTER_SCHEME ? CLUSTER_SCHEME : "file", query: "" });
}
