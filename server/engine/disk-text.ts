import type { Document } from "../documents/document";
import { FolderLoader, type LoadFailure } from "../documents/loader";
import { ESCAPES_FOLDER } from "../workspace/rules/confinement";
import { isOffLimits } from "./confined-backend";
import type { FileLocation } from "./local-index";

/** A workspace file as it is on disk: in `encoding`, or else in the one that the index read it in. */
export async function loadSavedDocument(
  { folder, path }: FileLocation,
  encoding?: string,
): Promise<Document | LoadFailure> {
  if (isOffLimits(folder, path)) return { reason: ESCAPES_FOLDER };
  const indexed = folder.reader.findRecord(path)?.decoding.encoding;
  const forced = encoding ?? (indexed === "utf8" ? undefined : indexed);
  return new FolderLoader(folder.root, folder.settings).load(path, forced ? { hints: { forced } } : {});
}
