// Gives a file's extracted text: from the cache if that is of this very file, and otherwise from an extractor process.
// The cache only saves time, so losing it changes no answer. loader.ts imports this when it meets the first document.
import fs from "node:fs";
import { LIMITS } from "../../../shared/limits";
import { readCacheEntry, writeCacheEntry } from "./cache-entry";
import type { ExtractedFormat } from "./detection";
import { ExtractorPool } from "./extractor-pool";
import type { DocumentFormat } from "./formats";
import { unpackGzip } from "./gzip";
import type { ExtractionOutcome } from "./messages";

export interface ExtractionSource<Format = ExtractedFormat> {
  /** As node:fs takes it. */
  location: string | Buffer;
  format: Format;
  maxBytes: number;
  /** Left out if there is no index to keep the text with. */
  cacheFile?: string;
}

/** Of the texts that could not be cached, this much is kept. */
const MAX_HELD_BYTES = 64 << 20;

export const extractors = new ExtractorPool({
  seconds: LIMITS.extractionSeconds,
  memoryMB: LIMITS.extractionMemoryMB,
});

/** By cache file, oldest first: what is being extracted, and what the cache lacks, so that no keystroke repeats it. */
const held = new Map<string, { version: string; outcome: Promise<ExtractionOutcome>; bytes: number }>();

/** For a search. A file whose size and times are those of its cache entry is not read. */
export function findExtraction(
  { format, ...rest }: ExtractionSource,
  delegate?: () => Promise<ExtractionOutcome>,
): Promise<ExtractionOutcome> {
  const { location, maxBytes, cacheFile } = rest;
  if (format === "gzip" || cacheFile === undefined) return extract({ format, location, maxBytes });
  const version = describeVersion(location);
  const known = held.get(cacheFile);
  if (known?.version === version) return known.outcome;
  held.delete(cacheFile);
  const cached = readCacheEntry(cacheFile);
  if (cached?.version === version) return Promise.resolve(cached.extraction);
  if (delegate) return delegate();
  const outcome = extractAndCache({ format, ...rest }).then(({ result, isCached }) => {
    if (held.get(cacheFile) !== entry) return result;
    if ("reason" in result ? !result.isLasting : isCached) held.delete(cacheFile);
    else if ("content" in result) entry.bytes = result.content.length + result.layout.length;
    dropOldest();
    return result;
  });
  const entry = { version, outcome, bytes: 0 };
  held.set(cacheFile, entry);
  return outcome;
}

/** For indexing. The file is read, since a write may leave its size and times as they were. */
export async function extract(
  { format, ...rest }: ExtractionSource,
  signal?: AbortSignal,
): Promise<ExtractionOutcome> {
  if (format === "gzip") return unpackGzip(rest.location, rest.maxBytes);
  return (await extractAndCache({ format, ...rest }, signal)).result;
}

async function extractAndCache(
  { cacheFile, ...request }: ExtractionSource<DocumentFormat>,
  signal?: AbortSignal,
): Promise<{ result: ExtractionOutcome; isCached: boolean }> {
  const version = describeVersion(request.location);
  const cached = cacheFile === undefined ? undefined : readCacheEntry(cacheFile);
  const reply = await extractors.run({ ...request, knownDigest: cached?.digest }, signal);
  if ("reason" in reply) return { result: reply, isCached: false };
  const { digest, extraction = cached?.extraction } = reply;
  if (!extraction) throw new Error("The extractor gave no text for a file that is not cached.");
  const isCached =
    (cached?.version === version && cached.digest === digest) ||
    (cacheFile !== undefined && (await writeCacheEntry(cacheFile, { version, digest, extraction })));
  return { result: extraction, isCached };
}

function dropOldest(): void {
  let total = 0;
  for (const [index, [cacheFile, { bytes }]] of [...held].reverse().entries()) {
    total += bytes;
    if (index > 0 && total > MAX_HELD_BYTES) held.delete(cacheFile);
  }
}

/** Empty for a file that cannot be examined. Reading it then tells why. */
function describeVersion(location: string | Buffer): string {
  try {
    const { size, mtimeMs, ctimeMs, ino } = fs.statSync(location);
    return [size, mtimeMs, ctimeMs, ino].join();
  } catch {
    return "";
  }
}
