// The one way in for a document, whether it comes from a file, an editor or a cluster. The linter keeps other folders
// from reading or decoding for themselves.
import { isAscii, isUtf8 } from "node:buffer";
import { createHash } from "node:crypto";
import { gunzipSync, gzipSync } from "node:zlib";
import { LIMITS } from "../../shared/limits";
import type { FolderSettings } from "../../shared/settings";
import { decodeUtf8 } from "../kernels/utf8";
import { toFsPath } from "../platform/paths";
import { Document } from "./document";
import { decode, type DecodeHints, isPlainAscii, isPlainUtf8 } from "./encoding/decode";
import { EditorView } from "./encoding/editor-view";
import { EncodingHints } from "./encoding/hints";
import { isUtf16 } from "./encoding/names";
import { detectExtractedFormat, hasSignature, toInnerPath } from "./extraction/detection";
import type { ExtractionSource } from "./extraction/extract";
import { Layout } from "./extraction/layout";
import type { ExtractionOutcome } from "./extraction/messages";
import { readBuffer } from "./read-buffer";
import { readBytes, readExpected, readFirstBytes } from "./read-file";
import { type LoadFailure, SKIP_REASON, toLoadFailure } from "./skip-reasons";

export { isStillHeld } from "./read-file";
export { type LoadFailure, MISSING } from "./skip-reasons";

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
  /** While the size is the same, the file is read in this encoding. Left out for unmixed UTF-8 that no setting asked for. */
  encoding?: string;
  /** Without this, no other encoding is looked for while the size is the same. */
  mixed?: boolean;
  /** Nor, without this, are escapes, wraps and ignorable characters. */
  hasReading?: boolean;
  /** Set if its text was extracted. */
  extracted?: Pick<ExtractionSource, "format" | "cacheFile">;
}

export type ExtractedSource = IndexedSource & Required<Pick<IndexedSource, "extracted">>;

/** Runs `extractIndexed` on another thread. A thread that may be ended at any moment must start no process itself. */
export type Extractor = (source: ExtractedSource) => Promise<ExtractionOutcome>;

/** Where a search finds a candidate's text. It is plain data, so that another thread can load it. */
export type DocumentSource = IndexedSource | TextSource;

/** A text that is already at hand, so loading it always gives a document. */
export type TextSource = { path: string; encoding: string } & (
  | { kind: "editor"; text: string }
  /** The stored fields: gzipped UTF-8 in base64, and what `packLayout` gave. */
  | { kind: "cluster"; packed: string; layout?: string }
);

let extraction: Promise<typeof import("./extraction/extract")> | undefined;

/**
 * Callers may not count on a document being ready at once. A text file is nevertheless read with blocking calls:
 * for a small file, Node's thread pool costs about ten times as much as the read.
 */
export function loadDocument(source: TextSource): Promise<Document>;
export function loadDocument(
  source: FileSource | DocumentSource,
  delegate?: Extractor,
): Promise<Document | LoadFailure>;
export function loadDocument(
  source: FileSource | DocumentSource,
  delegate?: Extractor,
): Promise<Document | LoadFailure> {
  return new Promise((resolve) => {
    if (source.kind === "indexed")
      resolve(isExtracted(source) ? loadExtracted(source, delegate) : loadIndexed(source));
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

/** An indexed file's extracted text. `delegate` is asked if the cache lacks it. */
export async function extractIndexed(
  source: ExtractedSource,
  delegate?: Extractor,
): Promise<ExtractionOutcome> {
  const location = toFsPath(source.root, source.path);
  const file = { ...source.extracted, location, maxBytes: LIMITS.fileSizeMB * 2 ** 20 };
  return (await loadExtraction()).findExtraction(file, delegate && (() => delegate(source)));
}

/** Ends the extractor processes that this thread has idle. They would otherwise end a few seconds later. */
export async function stopExtractors(): Promise<void> {
  await (await extraction)?.extractors.stopIdle();
}

function loadExtraction(): NonNullable<typeof extraction> {
  return (extraction ??= import("./extraction/extract").then(({ extract, extractors, findExtraction }) => ({
    extract,
    extractors,
    findExtraction,
  })));
}

function loadText(source: TextSource): Document {
  const { path, encoding } = source;
  if (source.kind === "editor") return new Document({ path, encoding, content: source.text });
  const unpack = (packed: string): Buffer => gunzipSync(Buffer.from(packed, "base64"));
  const layout = source.layout === undefined ? undefined : new Layout(unpack(source.layout));
  return new Document({ path, encoding, content: unpack(source.packed).toString(), layout });
}

function loadIndexed({
  root,
  path,
  size,
  encoding,
  mixed,
  hasReading,
}: IndexedSource): Document | LoadFailure {
  const location = toFsPath(root, path);
  const buffer = readBuffer.take(size + 1);
  const read =
    readExpected(location, size, buffer) ?? readBytes(location, LIMITS.fileSizeMB * 2 ** 20, buffer);
  const isUnchanged = read !== undefined && "bytes" in read && read.bytes.length === size;
  const loaded = toDocument(path, read, isUnchanged ? { forced: encoding, uniform: !mixed } : undefined);
  if (!(loaded instanceof Document)) return loaded;
  if (isUnchanged && !hasReading) loaded.ruleOutReading();
  if (loaded.asciiBytes) readBuffer.lend(loaded);
  return loaded;
}

async function loadExtracted(source: ExtractedSource, delegate?: Extractor): Promise<Document | LoadFailure> {
  const outcome = await extractIndexed(source, delegate);
  return toExtractedDocument(source.path, outcome, { forced: source.encoding });
}

function isExtracted(source: IndexedSource): source is ExtractedSource {
  return source.extracted !== undefined;
}

function toExtractedDocument(
  path: string,
  outcome: ExtractionOutcome,
  hints: DecodeHints,
): Document | LoadFailure {
  if ("reason" in outcome) return outcome;
  const [bytes, layoutBytes] = [outcome.content, outcome.layout].map(({ buffer, byteOffset, length }) =>
    Buffer.from(buffer, byteOffset, length),
  );
  const layout = new Layout(layoutBytes);
  if (layout.format === "gzip") return toDocument(path, { bytes }, hints, layout);
  return new Document({
    path,
    encoding: "utf8",
    content: isAscii(bytes) ? bytes : decodeUtf8(bytes),
    layout,
  });
}

function toDocument(
  path: string,
  read: ReturnType<typeof readBytes>,
  hints?: DecodeHints,
  layout?: Layout,
): Document | LoadFailure {
  if (!read || "skipped" in read) return toLoadFailure(read);
  const { bytes } = read;
  if (!isUtf16(hints?.forced) && isPlainAscii(bytes, hints?.uniform))
    return new Document({ path, encoding: "utf8", content: bytes, layout });
  if (!hints?.forced && isPlainUtf8(bytes, hints?.uniform))
    return new Document({ path, encoding: "utf8", content: decodeUtf8(bytes), layout });
  const decoded = decode(bytes, hints);
  if (!decoded) return { reason: SKIP_REASON.binary };
  return new Document({
    path,
    encoding: decoded.encoding,
    doubtful: decoded.doubtful,
    mixed: decoded.parts !== undefined || (decoded.encoding === "utf8" && !isUtf8(bytes)),
    editorView: layout ? undefined : EditorView.of(bytes, decoded),
    content: decoded.text,
    layout,
  });
}

/** Loads the files of one folder under its settings. Each file's encoding becomes a hint for its neighbours. */
export class FolderLoader {
  readonly maxBytes: number;
  private readonly encodings: EncodingHints;

  /** `locateCache` names the file that keeps a document's extracted text. Without it, none is kept. */
  constructor(
    private readonly root: string,
    private readonly settings: Pick<
      FolderSettings,
      "maxFileSizeMB" | "encodings" | "preferredEncoding" | "documents"
    >,
    private readonly locateCache?: (path: string) => string,
  ) {
    this.encodings = new EncodingHints(settings);
    this.maxBytes = settings.maxFileSizeMB * 2 ** 20;
  }

  /** `extracted` is what `extract` gave for the file. */
  async load(
    path: string,
    options: Partial<Pick<FileSource, "location" | "hints" | "buffer">> & {
      extracted?: ExtractionOutcome;
    } = {},
  ): Promise<Document | LoadFailure> {
    const { maxBytes, encodings } = this;
    const {
      location = toFsPath(this.root, path),
      hints = encodings.for(toInnerPath(path)),
      buffer,
    } = options;
    const source = options.extracted ? undefined : this.findExtractionSource(path, location);
    const extracted = source ? await (await loadExtraction()).findExtraction(source) : options.extracted;
    const loaded = extracted
      ? toExtractedDocument(path, extracted, hints)
      : await loadDocument({ kind: "file", path, location, maxBytes, hints, buffer });
    if (loaded instanceof Document) encodings.record(path, loaded);
    return loaded;
  }

  /** The slow part of loading a file for an index, as plain data. Undefined if the file is read as it is. */
  async extract(path: string, signal: AbortSignal): Promise<ExtractionOutcome | undefined> {
    const source = this.findExtractionSource(path);
    return source && (await loadExtraction()).extract(source, signal);
  }

  /** Of the bytes of a file that an extractor would read, which is far quicker to have than its text. */
  digestDocument(path: string, location: string | Buffer): string | undefined {
    const format = this.findExtractionSource(path, location)?.format;
    const read =
      format && format !== "gzip" ? readBytes(location, this.maxBytes, undefined, "any") : undefined;
    return read && "bytes" in read ? createHash("sha256").update(read.bytes).digest("base64") : undefined;
  }

  /** By the name alone. */
  mayNeedExtraction(path: string): boolean {
    return this.settings.documents && detectExtractedFormat(path) !== undefined;
  }

  needsExtraction(path: string): boolean {
    return this.findExtractionSource(path) !== undefined;
  }

  /**
   * The settings that decided how a file was read, or might have. When they change, it must be read again. A skipped
   * file has no encoding.
   */
  describeSetting(path: string, encoding: string): string | undefined {
    const innerPath = toInnerPath(path);
    const setting = this.encodings.describeSetting(innerPath, encoding);
    if (!this.settings.documents && detectExtractedFormat(path)) return ["no documents", setting].join();
    return innerPath !== path && encoding === "" ? [this.maxBytes, setting].join() : setting;
  }

  private findExtractionSource(path: string, given?: string | Buffer): ExtractionSource | undefined {
    const format = this.settings.documents ? detectExtractedFormat(path) : undefined;
    if (!format) return undefined;
    const location = given ?? toFsPath(this.root, path);
    const head = readFirstBytes(location);
    // Such a name may be on a plain text: an HTML or CSV export, or a pointer of Git LFS.
    if (!head || "skipped" in head || (!hasSignature(head.bytes) && decode(head.bytes))) return undefined;
    return { location, format, maxBytes: this.maxBytes, cacheFile: this.locateCache?.(path) };
  }
}
