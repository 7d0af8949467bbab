import type { Overlay } from "../backends/embedded/read/folder-reader";
import { joinPath } from "../files/paths";
import { decode } from "../text/encoding/decode";
import { encodingIdOf } from "../text/encoding/names";
import { stampOf } from "../workspace/crawl/stamp";
import { statsOf } from "../workspace/disk";
import { readFromDisk } from "./disk-text";
import type { Place } from "./local-index";

/** Indexing a longer text on the searching thread would take longer than waiting for the indexer. */
const LONGEST_STAND_IN = 2 ** 20;

/** "misread": the file in a wrong encoding, which is garbage but no edit, and must not hide the real text. */
type Likeness = "same" | "misread" | "different";

/** One version of the text that an editor holds. */
export class OpenDocument {
  private readonly received = Date.now();
  private compared?: { stamp: number | undefined; likeness: Likeness };

  constructor(private readonly text: () => string) {}

  /** The text, if it is to be searched in place of what the index holds. */
  overlayAt(place: Place): Overlay | undefined {
    const { folder, path } = place;
    const text = this.text();
    if (text.length > folder.settings.maxFileSizeMB * 2 ** 20) return undefined;
    const stats = statsOf(joinPath(folder.root, path));
    const stamp = stats && stampOf(stats);
    // A text without edits goes with its file when that is deleted, and garbage stays garbage.
    const mayDiffer = stats && this.compared?.stamp !== stamp && this.compared?.likeness !== "misread";
    if (!this.compared || mayDiffer) this.compared = { stamp, likeness: likenessOf(text, place) };
    if (this.compared.likeness === "different") return { text, modified: this.received };
    // A text that was just saved stands in until the index has caught up.
    const indexed = folder.reader.recordOf(path);
    const standsIn =
      this.compared.likeness === "same" && indexed?.stamp !== stamp && text.length <= LONGEST_STAND_IN;
    return stats && indexed && standsIn ? { text, modified: stats.mtimeMs } : undefined;
  }
}

function likenessOf(text: string, { folder, path }: Place): Likeness {
  const saved = readFromDisk(folder, path);
  if ("reason" in saved) return "different";
  const shown = evened(text);
  if (shown === evened(saved.text)) return "same";
  const editorsEncodings = ["utf8", encodingIdOf(folder.settings.preferredEncoding) ?? [], "iso88591"].flat();
  const isMisread = editorsEncodings.some(
    (forced) => shown === evened(decode(saved.bytes, { forced })?.text ?? saved.text),
  );
  return isMisread ? "misread" : "different";
}

/** Editors even out line ends, and decoders differ in how many marks they put for bytes that they cannot read. */
function evened(text: string): string {
  return text
    .replace(/^\ufeff/, "")
    .replace(/\r\n?/g, "\n")
    .replace(/\ufffd+/g, "\ufffd");
}
