// The extractor's second thread, and the only place where a format's reader runs.
import { createHash } from "node:crypto";
import { parentPort } from "node:worker_threads";
import { LIMITS } from "../../../shared/limits";
import { errorMessage } from "../../platform/errors";
import { readBytes } from "../read-file";
import { couldNotExtract, toLoadFailure } from "../skip-reasons";
import { UnreadableDocument } from "./extracted";
import { Layout } from "./layout";
import type { ExtractorRequest, ExtractorResult } from "./messages";
import { readDocument } from "./readers/read-document";

const CAPS = { unpackedBytes: LIMITS.unpackedMB * 2 ** 20 };

async function extract({
  location,
  format,
  maxBytes,
  knownDigest,
}: ExtractorRequest): Promise<ExtractorResult> {
  // A Buffer arrives on a thread as a plain Uint8Array.
  const path = typeof location === "string" ? location : Buffer.from(location);
  const read = readBytes(path, maxBytes, undefined, "any");
  if (!read || "skipped" in read) return toLoadFailure(read);
  const digest = createHash("sha256").update(read.bytes).digest("base64");
  if (digest === knownDigest) return { digest };
  const extracted = await readDocument(format, read.bytes, CAPS);
  const layout = Layout.create(format, extracted).bytes;
  return { digest, extraction: { content: Buffer.from(extracted.text), layout } };
}

function describeFailure(error: unknown): ExtractorResult {
  return error instanceof UnreadableDocument
    ? { reason: error.message, isLasting: true }
    : couldNotExtract(errorMessage(error));
}

// A library's abandoned work on one file must not fail the next.
process.on("unhandledRejection", () => undefined);

parentPort?.on("message", (request: ExtractorRequest) => {
  void extract(request)
    .catch(describeFailure)
    .then((result) => parentPort?.postMessage(result));
});
