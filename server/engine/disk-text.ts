import type { Document } from "../documents/document";
import { FolderLoader, type LoadFailure } from "../documents/loader";
import { LEADS_OUT } from "../workspace/rules/confinement";
import { isOffLimits } from "./confined-backend";
import type { Place } from "./local-index";

/** A workspace file as it is on disk: in `encoding`, or else in the one that the index read it in. */
export async function loadSavedDocument(
  { folder, path }: Place,
  encoding?: string,
): Promise<Document | LoadFailure> {
  if (isOffLimits(folder, path)) return { reason: LEADS_OUT };
  const indexed = folder.reader.recordOf(path)?.reading.encoding;
  const forced = encoding ?? (indexed === "utf8" ? undefined : indexed);
  return new FolderLoader(folder.root, folder.settings).load(path, forced ? { hints: { forced } } : {});
}
