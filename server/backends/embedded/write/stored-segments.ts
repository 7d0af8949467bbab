import { errorCode, errorMessage, type Log } from "../../../platform/errors";
import { openSource } from "../format/source";
import type { IndexDirectory } from "../store/directory";
import { parseManifest } from "../store/manifest";
import { HeldSegment } from "./held-segment";

export function damageNotice(segmentPath: string, cause: string): string {
  return `The index file ${segmentPath} is damaged (${cause}). Rebuilding that part of the index.`;
}

/** Opens the committed segments. What cannot be opened is logged and left out, so its files are read again. */
export function loadSegments(directory: IndexDirectory, log: Log): HeldSegment[] {
  for (;;) {
    const manifest = directory.readManifest();
    const { segments, faults } = openListed(directory, manifest);
    if (faults.length === 0 || directory.readManifest() === manifest) {
      for (const fault of faults) log("info", fault);
      return segments;
    }
    // Another process has committed meanwhile, and swept what the older manifest named.
    for (const segment of segments) segment.close();
  }
}

function openListed(
  directory: IndexDirectory,
  manifest: string | undefined,
): { segments: HeldSegment[]; faults: string[] } {
  const segments: HeldSegment[] = [];
  const faults: string[] = [];
  try {
    if (manifest === undefined && directory.hasSegments()) throw new Error("its manifest is missing");
    for (const { id, deleted } of manifest === undefined ? [] : parseManifest(manifest).segments) {
      try {
        const segment = new HeldSegment(id, openSource(directory.pathOf(id)));
        for (const file of deleted) segment.delete(file);
        segments.push(segment);
      } catch (error) {
        const cause = errorCode(error) === "ENOENT" ? "it is missing" : errorMessage(error);
        faults.push(damageNotice(directory.pathOf(id), cause));
      }
    }
  } catch (error) {
    faults.push(`Rebuilding the index at ${directory.path}, as ${errorMessage(error)}.`);
  }
  return { segments, faults };
}
