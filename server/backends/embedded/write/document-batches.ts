// Extracts documents a few at a time, and groups their texts into batches that each become a segment.
import { countExtractors } from "../../../documents/extraction/concurrency";
import type { ExtractionOutcome } from "../../../documents/extraction/messages";
import type { FolderLoader } from "../../../documents/loader";
import type { FileEntry } from "../../../platform/file-entry";
import { sumBy } from "../../../platform/sum";
import { FIRST_BATCH_COST } from "./merge-policy";
import { fileCost } from "./writer-segment";

/** How long an extracted text waits for others before it is indexed. */
const BATCH_DELAY_MS = 500;

export interface DocumentFeed {
  /** Undefined when none is waiting. */
  take(): FileEntry | undefined;
  /** False once the file has changed again or is gone. */
  isWanted(entry: FileEntry): boolean;
}

/** A file that turned out to be plain text has no outcome. */
type ExtractedBatch = Map<FileEntry, ExtractionOutcome | undefined>;

export function feedAll(entries: FileEntry[]): DocumentFeed {
  return { take: () => entries.pop(), isWanted: () => true };
}

export function measureBatch(batch: ExtractedBatch): number {
  return sumBy([...batch], ([entry, outcome]) => measureFile(entry, outcome));
}

function measureFile({ size }: FileEntry, outcome: ExtractionOutcome | undefined): number {
  return fileCost(!outcome ? size : "content" in outcome ? outcome.content.length : 0);
}

/** Resolves once the feed is empty and every batch is built. It rejects only when no work is left under way. */
export async function extractInBatches(
  feed: DocumentFeed,
  loader: FolderLoader,
  signal: AbortSignal,
  build: (batch: ExtractedBatch) => Promise<void>,
): Promise<void> {
  let batch: ExtractedBatch = new Map();
  let cost = 0;
  let timer: NodeJS.Timeout | undefined;
  let building = Promise.resolve();
  const flush = (): Promise<void> => {
    const full = batch;
    clearTimeout(timer);
    timer = undefined;
    batch = new Map();
    cost = 0;
    return (building = building.then(async () => {
      const wanted = new Map([...full].filter(([entry]) => feed.isWanted(entry)));
      if (wanted.size > 0 && !signal.aborted) await build(wanted);
    }));
  };
  const extractAll = async (): Promise<void> => {
    for (let entry; !signal.aborted && (entry = feed.take());) {
      const outcome = await loader.extract(entry.path, signal);
      batch.set(entry, outcome);
      if ((cost += measureFile(entry, outcome)) >= FIRST_BATCH_COST) await flush();
      // A failure stays in `building`, which the last flush reports.
      else timer ??= setTimeout(() => void flush().catch(() => undefined), BATCH_DELAY_MS);
    }
  };
  const lanes = await Promise.allSettled(Array.from({ length: countExtractors() }, extractAll));
  await flush();
  for (const lane of lanes) if (lane.status === "rejected") throw lane.reason;
  signal.throwIfAborted();
}
