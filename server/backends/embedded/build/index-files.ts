import type { FolderSettings } from "../../../../shared/settings";
import { EncodingHints } from "../../../files/encoding-hints";
import type { FileEntry } from "../../../files/file-entry";
import { locationOf } from "../../../files/paths";
import { readBytes } from "../../../files/read-text";
import { zeroedBytes } from "../../../memory";
import { decode, isPlainAscii, type DecodeHints } from "../../../text/encoding/decode";
import { SegmentBuilder } from "./segment-builder";

export const BINARY = "binary";

/** The setting that has a say in how a file is read, given the encoding that it turned out to have. */
export function settingBehind(hints: DecodeHints, encoding: string): string | undefined {
  return (
    hints.forced ?? (encoding.startsWith("utf") || !hints.preferred ? undefined : `prefer ${hints.preferred}`)
  );
}

/** Reads files into a segment. One that has vanished is left out. */
export function indexFiles(
  root: string,
  entries: FileEntry[],
  settings: FolderSettings,
  onFile: () => void,
): Buffer {
  const builder = new SegmentBuilder();
  const encodings = new EncodingHints(settings);
  const maxBytes = settings.maxFileSizeMB * 2 ** 20;
  const largest = entries.reduce((most, { size }) => (size > most && size <= maxBytes ? size : most), 0);
  const scratch = zeroedBytes(largest + 1);
  for (const entry of entries) {
    const read = readBytes(locationOf(root, entry.path), maxBytes, scratch);
    onFile();
    if (!read) continue;
    const hints = encodings.for(entry.path);
    if ("skipped" in read) builder.addSkipped(entry, read.skipped, settingBehind(hints, ""));
    else if (hints.forced === undefined && isPlainAscii(read.bytes)) builder.addAscii(entry, read.bytes);
    else {
      const decoded = decode(read.bytes, hints);
      if (!decoded) builder.addSkipped(entry, BINARY, settingBehind(hints, ""));
      else {
        const { text, encoding, doubtful } = decoded;
        encodings.record(entry.path, decoded);
        builder.addText(entry, { encoding, doubtful, setting: settingBehind(hints, encoding) }, text);
      }
    }
  }
  return builder.finish();
}
