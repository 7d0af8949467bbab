// The one way in for a document, whether it comes from a file, an editor or a cluster. The linter keeps other folders
// from reading or decoding for themselves.
import { gunzipSync, gzipSync } from "node:zlib";
import { LIMITS } from "../../shared/limits";
import type { FolderSettings } from "../../shared/settings";
import { decodeUtf8 } from "../kernels/utf8";
import { toFsPath } from "../platform/paths";
import { Document } from "./document";
import { decode, type DecodeHints, isPlainAscii, isPlainUtf8 } from "./encoding/decode";
import { EncodingHints } from "./encoding/hints";
import { isUtf16 } from "./encoding/names";
import { Layout } from "./extraction/layout";
import { readBuffer } from "./read-buffer";
import { readBytes, readExpected } from "./read-file";
import { SKIP_REASON } from "./skip-reasons";

export { isStillHeld } from "./read-file";

interface FileSource {
  kind: "file";
  path: string;
  /** As node:fs takes it. */
  location: string | Buffer;
  maxBytes: number;
  hints?: DecodeHints;
  /** Where to read to. The document may then refer to this buffer, and is valid only until the buffer's next use. */
  buffer?: Buffer;
}

/** A file as the index knows it. Give its document to `releaseDocument` as soon as it is no longer needed. */
interface IndexedSource {
  kind: "indexed";
  root: string;
  path: string;
  size: number;
  /** While the size is the same, the file is read in this encoding. Left out for UTF-8 that no setting asked for. */
  encoding?: string;
}

/** Where a search finds a candidate's text. It is plain data, so that another thread can load it. */
export type DocumentSource = IndexedSource | TextSource;

/** A text that is already at hand, so loading it always gives a document. */
export type TextSource = { path: string; encoding: string } & (
  | { kind: "editor"; text: string }
  /** The stored fields: gzipped UTF-8 in base64, and what `packLayout` gave. */
  | { kind: "cluster"; packed: string; layout?: string }
);

/** Why there is no document. */
export interface LoadFailure {
  /** To show to users. */
  reason: string;
  /** The file is gone, which is no reason to list it as skipped. */
  isMissing?: boolean;
}

export const MISSING: LoadFailure = { reason: "there is no such file", isMissing: true };

/**
 * Callers may not count on a document being ready at once. A text file is nevertheless read with blocking calls:
 * for a small file, Node's thread pool costs about ten times as much as the read.
 */
export function loadDocument(source: TextSource): Promise<Document>;
export function loadDocument(source: FileSource | DocumentSource): Promise<Document | LoadFailure>;
export function loadDocument(source: FileSource | DocumentSource): Promise<Document | LoadFailure> {
  return new Promise((resolve) => {
    if (source.kind === "indexed") resolve(loadIndexed(source));
    else if (source.kind === "file")
      resolve(
        toDocument(source.path, readBytes(source.location, source.maxBytes, source.buffer), source.hints),
      );
    else resolve(loadText(source));
  });
}

/** What a cluster stores of an extracted text beside the text itself. Undefined for any other document. */
export function packLayout({ layout }: Document): string | undefined {
  return layout && gzipSync(layout.bytes).toString("base64");
}

/** Says that a document will not be used again, which spares copying it when the next file is read. */
export function releaseDocument(document: Document): void {
  readBuffer.release(document);
}

function loadText(source: TextSource): Document {
  const { path, encoding } = source;
  if (source.kind === "editor") return new Document({ path, encoding, content: source.text });
  const unpack = (packed: string): Buffer => gunzipSync(Buffer.from(packed, "base64"));
  const layout = source.layout === undefined ? undefined : new Layout(unpack(source.layout));
  return new Document({ path, encoding, content: unpack(source.packed).toString(), layout });
}

function loadIndexed({ root, path, size, encoding }: IndexedSource): Document | LoadFailure {
  const location = toFsPath(root, path);
  const buffer = readBuffer.take(size + 1);
  const read =
    readExpected(location, size, buffer) ?? readBytes(location, LIMITS.fileSizeMB * 2 ** 20, buffer);
  const isUnchanged = read !== undefined && "bytes" in read && read.bytes.length === size;
  const loaded = toDocument(
    path,
    read,
    isUnchanged && encoding !== undefined ? { forced: encoding } : undefined,
  );
  if (loaded instanceof Document && loaded.asciiBytes) readBuffer.lend(loaded);
  return loaded;
}

function toDocument(
  path: string,
  read: ReturnType<typeof readBytes>,
  hints?: DecodeHints,
): Document | LoadFailure {
  if (!read) return MISSING;
  if ("skipped" in read) return { reason: read.skipped };
  const { bytes } = read;
  if (!isUtf16(hints?.forced) && isPlainAscii(bytes))
    return new Document({ path, encoding: "utf8", content: bytes });
  if (!hints?.forced && isPlainUtf8(bytes))
    return new Document({ path, encoding: "utf8", content: decodeUtf8(bytes) });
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
