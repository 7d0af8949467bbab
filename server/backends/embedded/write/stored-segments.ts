import { errorCode, errorMessage, type Log } from "../../../platform/errors";
import { openSource } from "../format/source";
import type { IndexDirectory } from "../store/directory";
import { parseManifest } from "../store/manifest";
import { WriterSegment } from "./held-segment";

export function describeDamage(segmentPath: string, cause: string): string {
  return `The index file ${segmentPath} is damaged (${cause}). Rebuilding that part of the index.`;
}

/** Opens the committed segments. What cannot be opened is logged and left out, so its files are read again. */
export function loadSegments(directory: IndexDirectory, log: Log): WriterSegment[] {
  for (;;) {
    const manifest = directory.readManifest();
    const { segments, problems } = openListed(directory, manifest);
    if (problems.length === 0 || directory.readManifest() === manifest) {
      for (const problem of problems) log("info", problem);
      return segments;
    }
    // Another process has committed meanwhile, and swept what the older manifest named.
    for (const segment of segments) segment.close();
  }
}

function openListed(
  directory: IndexDirectory,
  manifest: string | undefined,
): { segments: WriterSegment[]; problems: string[] } {
  const segments: WriterSegment[] = [];
  const problems: string[] = [];
  try {
    if (manifest === undefined && directory.hasSegments()) throw new Error("its manifest is missing");
    for (const { id, deleted } of manifest === undefined ? [] : parseManifest(manifest).segments) {
      try {
        const segment = new WriterSegment(id, openSource(directory.segmentPath(id)));
        for (const docId of deleted) segment.delete(docId);
        segments.push(segment);
      } catch (error) {
        const cause = errorCode(error) === "ENOENT" ? "it is missing" : errorMessage(error);
        problems.push(describeDamage(directory.segmentPath(id), cause));
      }
    }
  } catch (error) {
    problems.push(`Rebuilding the index at ${directory.path}, as ${errorMessage(error)}.`);
  }
  return { segments, problems };
}
