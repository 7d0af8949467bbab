import { EncodingHints } from "../files/encoding-hints";
import { locationOf } from "../files/paths";
import { readBytes } from "../files/read-text";
import { decode } from "../text/encoding/decode";
import { LEADS_OUT } from "../workspace/rules/confinement";
import { isOffLimits } from "./confined-backend";
import type { LocalFolder } from "./local-index";

/** A file's bytes and its text as the index reads it, or why it has none. */
export function readFromDisk(
  folder: LocalFolder,
  path: string,
): { bytes: Buffer; text: string } | { reason: string } {
  const { root, settings, reader } = folder;
  if (isOffLimits(folder, path)) return { reason: LEADS_OUT };
  const read = readBytes(locationOf(root, path), settings.maxFileSizeMB * 2 ** 20);
  if (!read) return { reason: "there is no such file" };
  if ("skipped" in read) return { reason: read.skipped };
  const known = reader.recordOf(path)?.reading.encoding;
  const decoded = decode(
    read.bytes,
    known && known !== "utf8" ? { forced: known } : new EncodingHints(settings).for(path),
  );
  return decoded ? { bytes: read.bytes, text: decoded.text } : { reason: "binary" };
}
