import type { FolderSettings } from "../../../../shared/settings";
import { Document } from "../../../documents/document";
import { FolderLoader } from "../../../documents/loader";
import type { FileEntry } from "../../../platform/file-entry";
import { zeroedBytes } from "../../../platform/memory";
import { SegmentBuilder } from "./segment-builder";

/** Loads files into a segment. One that has vanished is left out. */
export async function indexFiles(
  root: string,
  entries: FileEntry[],
  settings: FolderSettings,
  onFile: () => void,
): Promise<Buffer> {
  const builder = new SegmentBuilder();
  const loader = new FolderLoader(root, settings);
  const { encodings, maxBytes } = loader;
  const largest = entries.reduce((max, { size }) => (size > max && size <= maxBytes ? size : max), 0);
  const buffer = zeroedBytes(largest + 1);
  for (const entry of entries) {
    const { path } = entry;
    const loaded = await loader.load(path, { buffer });
    onFile();
    if (loaded instanceof Document)
      builder.addDocument(entry, loaded, encodings.describeSetting(path, loaded.encoding));
    else if (!loaded.isMissing) builder.addSkipped(entry, loaded.reason, encodings.describeSetting(path, ""));
  }
  return builder.finish();
}
