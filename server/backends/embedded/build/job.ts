import type { FolderSettings } from "../../../../shared/settings";
import type { FileEntry } from "../../../platform/file-entry";
import { indexFiles } from "./index-files";
import { mergeSegments, type MergeInput } from "./merge-segments";
import { SegmentBuilder } from "./segment-builder";

/** Work that yields one segment. */
export type Job =
  | { kind: "index"; root: string; entries: FileEntry[]; settings: FolderSettings }
  | { kind: "skip"; entry: FileEntry; reason: string }
  | { kind: "merge"; inputs: MergeInput[] };

/** What a builder thread sends back. */
export type JobReport =
  | { kind: "progress"; files: number }
  | { kind: "done"; bytes: Uint8Array }
  | { kind: "failed"; message: string; damagedSegment?: string };

const FILES_PER_REPORT = 256;

export async function runJob(job: Job, onProgress: (files: number) => void): Promise<Buffer> {
  if (job.kind === "merge") return mergeSegments(job.inputs);
  if (job.kind === "skip") {
    const builder = new SegmentBuilder();
    builder.addSkipped(job.entry, job.reason);
    return builder.finish();
  }
  let done = 0;
  const bytes = await indexFiles(job.root, job.entries, job.settings, () => {
    if (++done % FILES_PER_REPORT === 0) onProgress(FILES_PER_REPORT);
  });
  onProgress(done % FILES_PER_REPORT);
  return bytes;
}
