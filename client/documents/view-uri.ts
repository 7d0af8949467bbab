// A document, such as a PDF, is shown as its extracted text, under a URI of its own: the file's, in another scheme.
// So is a text file whose match the editor would garble, as where it mixes encodings.

import { Uri } from "vscode";
import { CLUSTER_SCHEME } from "../../shared/protocol";
import type { Hit, HitLine } from "../../shared/search";

export const VIEW_SCHEME = "xun-document";

const ENCODING_QUERY = "encoding-";

export type EncodedFile = Pick<Hit, "uri" | "encoding" | "document"> & Pick<HitLine, "garbled">;

/** What a text editor opens for a hit. */
export function toEditorUri({ uri, encoding, document, garbled }: EncodedFile): Uri {
  const file = Uri.parse(uri);
  if (garbled) return file.with({ scheme: VIEW_SCHEME, query: ENCODING_QUERY + encoding });
  if (document === undefined) return file;
  return file.with({ scheme: VIEW_SCHEME, query: file.scheme === CLUSTER_SCHEME ? CLUSTER_SCHEME : "" });
}

/** Set for the view of a text file: the encoding to open the file itself in. */
export function findViewedEncoding({ scheme, query }: Uri): string | undefined {
  return scheme === VIEW_SCHEME && query.startsWith(ENCODING_QUERY)
    ? query.slice(ENCODING_QUERY.length)
    : undefined;
}

/** The file that a view shows. Any other URI stands for itself. */
export function toViewedFile(uri: Uri): Uri {
  if (uri.scheme !== VIEW_SCHEME) return uri;
  return uri.with({ scheme: uri.query === CLUSTER_SCHEME ? CLUSTER_SCHEME : "file", query: "" });
}
