import type { Overlay } from "../backends/embedded/read/folder-reader";
import { Document } from "../documents/document";
import { toEncodingId } from "../documents/encoding/names";
import { tryLoadDocument } from "../documents/loader";
import { joinPath } from "../platform/paths";
import { computeStamp } from "../workspace/crawl/stamp";
import { tryLstat } from "../workspace/disk";
import { loadSavedDocument } from "./disk-text";
import type { FileLocation } from "./local-index";

/** Indexing a longer text on the searching thread would take longer than waiting for the indexer. */
const MAX_SAVED_OVERLAY_LENGTH = 2 ** 20;

/** "misread": the file in a wrong encoding, which is garbage but no edit, and must not hide the real text. */
type DiskComparison = "same" | "misread" | "different";

/** One version of the text that an editor holds. */
export class OpenDocument {
  private readonly received = Date.now();
  private compared?: { stamp: number | undefined; result: DiskComparison };

  constructor(private readonly text: () => string) {}

  /** The text, if it is to be searched in place of what the index holds. */
  async getOverlay(location: FileLocation): Promise<Overlay | undefined> {
    const { folder, path } = location;
    const text = this.text();
    if (text.length > folder.settings.maxFileSizeMB * 2 ** 20) return undefined;
    const stats = tryLstat(joinPath(folder.root, path));
    const stamp = stats && computeStamp(stats);
    // A text without edits goes with its file when that is deleted, and garbage stays garbage.
    const mayDiffer = stats && this.compared?.stamp !== stamp && this.compared?.result !== "misread";
    if (!this.compared || mayDiffer) this.compared = { stamp, result: await compareWithDisk(text, location) };
    if (this.compared.result === "different") return loadOverlay(location, text, this.received);
    // A text that was just saved stands in until the index has caught up.
    const indexed = folder.reader.findRecord(path);
    const isAheadOfIndex =
      this.compared.result === "same" && indexed?.stamp !== stamp && text.length <= MAX_SAVED_OVERLAY_LENGTH;
    return stats && indexed && isAheadOfIndex ? loadOverlay(location, text, stats.mtimeMs) : undefined;
  }
}

async function loadOverlay(
  { folder, path }: FileLocation,
  text: string,
  modified: number,
): Promise<Overlay | undefined> {
  const encoding = folder.reader.findRecord(path)?.decoding.encoding || "utf8";
  const document = await tryLoadDocument({ kind: "editor", path, text, encoding });
  return document && { document, modified };
}

async function compareWithDisk(text: string, location: FileLocation): Promise<DiskComparison> {
  const saved = await loadSavedDocument(location);
  if (!(saved instanceof Document)) return "different";
  const shown = normalizeForComparison(text);
  if (shown === normalizeForComparison(saved.text)) return "same";
  const preferred = toEncodingId(location.folder.settings.preferredEncoding);
  for (const encoding of ["utf8", preferred ?? [], "iso88591"].flat()) {
    const misread = await loadSavedDocument(location, encoding);
    if (misread instanceof Document && shown === normalizeForComparison(misread.text)) return "misread";
  }
  return "different";
}

/** Editors even out line ends, and decoders differ in how many marks they put for bytes that they cannot read. */
function normalizeForComparison(text: string): string {
  return text
    .replace(/^\ufeff/, "")
    .replace(/\r\n?/g, "\n")
    .replace(/\ufffd+/g, "\ufffd");
}
