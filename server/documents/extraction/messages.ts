// What passes between a thread that wants a file's text, the extractor process, and the thread in it that reads.
import type { LoadFailure } from "../skip-reasons";
import type { DocumentFormat } from "./formats";

export interface Extraction {
  /** UTF-8. For a gzipped file, the bytes inside it, in whatever encoding. */
  content: Uint8Array;
  /** The bytes of a `Layout`. */
  layout: Uint8Array;
}

export type ExtractionOutcome = Extraction | LoadFailure;

export interface ExtractorRequest {
  /** As node:fs takes it. */
  location: string | Buffer;
  format: DocumentFormat;
  maxBytes: number;
  /** The digest of the file whose text the cache has. If the file is still that one, nothing is extracted. */
  knownDigest?: string;
}

export type ExtractorResult = { digest: string; extraction?: Extraction } | LoadFailure;

export interface ExtractorReply {
  result: ExtractorResult;
  /** The process is in no state to take another file. */
  isSpent: boolean;
}
