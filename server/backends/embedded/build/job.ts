import type { FolderSettings } from "../../../../shared/settings";
import { Document } from "../../../documents/document";
import type { ExtractionOutcome } from "../../../documents/extraction/messages";
import { FolderLoader } from "../../../documents/loader";
import type { FileEntry } from "../../../platform/file-entry";
import { allocateReleasable, release } from "../../../platform/releasable";
import { mergeSegments, type MergeInput } from "./merge-segments";
import { SegmentBuilder } from "./segment-builder";

interface IndexJob {
  kind: "index";
  root: string;
  entries: FileEntry[];
  settings: FolderSettings;
  /** For each entry, its text if that had to be extracted. */
  extracted?: (ExtractionOutcome | undefined)[];
}

/** A unit of work that produces one segment. It runs on a builder thread or, if small, on the indexer thread. */
export type Job =
  IndexJob | { kind: "skip"; entry: FileEntry; reason: string } | { kind: "merge"; inputs: MergeInput[] };

/** What a builder thread sends back. */
export type JobReport =
  | { kind: "progress"; files: number }
  | { kind: "done"; bytes: Uint8Array }
  | { kind: "failed"; message: string; damagedSegment?: string };

const FILES_PER_REPORT = 256;
/** Nearly every file fits in a buffer of this size. V8 reads from it faster than from a large one, which is resizable. */
const SMALL_BUFFER_BYTES = 1 << 19;

export async function runJob(job: Job, onProgress: (files: number) => void): Promise<Buffer> {
  if (job.kind === "merge") return mergeSegments(job.inputs);
  if (job.kind === "skip") {
    const builder = new SegmentBuilder();
    builder.addSkipped(job.entry, { reason: job.reason });
    return builder.finish();
  }
  let done = 0;
  const bytes = await indexFiles(job, () => {
    if (++done % FILES_PER_REPORT === 0) onProgress(FILES_PER_REPORT);
  });
  onProgress(done % FILES_PER_REPORT);
  return bytes;
}

/** Loads the files and builds a segment from them. Files that no longer exist are left out. */
async function indexFiles(
  { root, entries, settings, extracted }: IndexJob,
  onFile: () => void,
): Promise<Buffer> {
  const builder = new SegmentBuilder();
  const loader = new FolderLoader(root, settings);
  const { maxBytes } = loader;
  const largest = entries.reduce((max, { size }) => (size > max && size <= maxBytes ? size : max), 0);
  const large = allocateReleasable(largest + 1);
  const small = largest < SMALL_BUFFER_BYTES ? large : Buffer.allocUnsafeSlow(SMALL_BUFFER_BYTES);
  for (const [index, entry] of entries.entries()) {
    const { path } = entry;
    const loaded = await loader.load(path, {
      buffer: entry.size < small.length ? small : large,
      extracted: extracted?.[index],
    });
    onFile();
    if (loaded instanceof Document)
      builder.addDocument(entry, loaded, loader.describeSetting(path, loaded.encoding));
    else if (!loaded.isMissing) builder.addSkipped(entry, loaded, loader.describeSetting(path, ""));
  }
  release(large);
  return builder.finish();
}
