// The one way in for a document, whether it comes from a file, an editor or a cluster. The linter keeps other folders
// from reading or decoding for themselves.
import { gunzipSync } from "node:zlib";
import type { FolderSettings } from "../../shared/settings";
import { toFsPath } from "../platform/paths";
import { Document } from "./document";
import { decodeAscii, decode, type DecodeHints, isPlainAscii } from "./encoding/decode";
import { EncodingHints } from "./encoding/hints";
import { isUtf16 } from "./encoding/names";
import { readBytes } from "./read-file";
import { SKIP_REASON } from "./skip-reasons";

export { isStillHeld } from "./read-file";

/** False for the bytes of a plain ASCII file that cannot match. It spares decoding the file. */
export type Prefilter = (ascii: Buffer) => boolean;

interface FileSource {
  kind: "file";
  path: string;
  /** As node:fs takes it. */
  location: string | Buffer;
  maxBytes: number;
  hints?: DecodeHints;
  /** How the index read the file. While the size is the same, this encoding overrides `hints`. */
  indexed?: { size: number; encoding: string };
  prefilter?: Prefilter;
  /** Where to read to. The document may then refer to this buffer, and is valid only until the buffer's next use. */
  buffer?: Buffer;
}

/** A text that is already at hand, so loading it always gives a document. */
type TextSource = { path: string; encoding: string } & (
  | { kind: "editor"; text: string }
  /** The stored field: gzipped UTF-8, in base64. */
  | { kind: "cluster"; packed: string }
);

/** Why there is no document. */
export interface LoadFailure {
  /** To show to users. */
  reason: string;
  /** The file is gone, which is no reason to list it as skipped. */
  isMissing?: boolean;
}

export const MISSING: LoadFailure = { reason: "there is no such file", isMissing: true };
const PREFILTERED: LoadFailure = { reason: "it cannot match" };

const SCRATCH_BYTES = 1 << 20;
/**
 * Serves every file that is decoded as soon as it is read, so nothing may refer to it across an `await`. It is made on
 * first use: builder threads bring their own buffer.
 */
let scratch: Buffer | undefined;

/**
 * Callers may not count on a document being ready at once. A text file is nevertheless read with blocking calls:
 * for a small file, Node's thread pool costs about ten times as much as the read.
 */
export function loadDocument(source: TextSource): Promise<Document>;
export function loadDocument(source: FileSource): Promise<Document | LoadFailure>;
export function loadDocument(source: FileSource | TextSource): Promise<Document | LoadFailure> {
  return new Promise((resolve) => {
    if (source.kind === "file") resolve(loadFile(source));
    else {
      const content =
        source.kind === "editor" ? source.text : gunzipSync(Buffer.from(source.packed, "base64")).toString();
      resolve(new Document({ path: source.path, encoding: source.encoding, content }));
    }
  });
}

function loadFile(source: FileSource): Document | LoadFailure {
  const { path, indexed, prefilter, buffer } = source;
  const target = buffer ?? (scratch ??= Buffer.allocUnsafeSlow(SCRATCH_BYTES));
  const read = readBytes(source.location, source.maxBytes, target);
  if (!read) return MISSING;
  if ("skipped" in read) return { reason: read.skipped };

  const { bytes } = read;
  const hints = indexed?.size === bytes.length ? { forced: indexed.encoding } : source.hints;
  if (!isUtf16(hints?.forced) && isPlainAscii(bytes)) {
    if (prefilter && !prefilter(bytes)) return PREFILTERED;
    return new Document({ path, encoding: "utf8", content: buffer ? bytes : decodeAscii(bytes) });
  }
  const decoded = decode(bytes, hints);
  if (!decoded) return { reason: SKIP_REASON.binary };
  return new Document({
    path,
    encoding: decoded.encoding,
    doubtful: decoded.doubtful,
    content: decoded.text,
  });
}

/** Loads the files of one folder under its settings. Each file's encoding becomes a hint for its neighbours. */
export class FolderLoader {
  readonly encodings: EncodingHints;
  readonly maxBytes: number;

  constructor(
    private readonly root: string,
    settings: Pick<FolderSettings, "maxFileSizeMB" | "encodings" | "preferredEncoding">,
  ) {
    this.encodings = new EncodingHints(settings);
    this.maxBytes = settings.maxFileSizeMB * 2 ** 20;
  }

  async load(
    path: string,
    options: Partial<Pick<FileSource, "location" | "hints" | "buffer">> = {},
  ): Promise<Document | LoadFailure> {
    const { location = toFsPath(this.root, path), hints = this.encodings.for(path), buffer } = options;
    const loaded = await loadDocument({
      kind: "file",
      path,
      location,
      maxBytes: this.maxBytes,
      hints,
      buffer,
    });
    if (loaded instanceof Document) this.encodings.record(path, loaded);
    return loaded;
  }
}
