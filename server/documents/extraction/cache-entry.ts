// One document's extracted text, as a file beside the index. Numbers are little-endian uint32.
//   the CRC-32 of all that follows
//   the header's length, then the header as JSON
//   the layout, then the text
// Any process may write an entry: it appears by a rename, and says which version of the file it was made from.
import { randomBytes } from "node:crypto";
import fs from "node:fs";
import { dirname } from "node:path";
import { crc32 } from "node:zlib";
import { retryWhileHeld } from "../../platform/held-files";
import { makePrivateFolder, PRIVATE_FILE_MODE } from "../../platform/private-files";
import type { Extraction } from "./messages";

interface CacheEntry {
  /** The file's size, times and inode before it was read. */
  version: string;
  /** Of the file's bytes. It spares extracting a file again that was only touched. */
  digest: string;
  extraction: Extraction;
}

type Header = Omit<CacheEntry, "extraction"> & { layoutLength: number };

const CHECKSUM_BYTES = 4;
const HEADER_START = 8;
const RENAME_TIMEOUT_MS = 1000;

/** Undefined if it is missing, unreadable or damaged. */
export function readCacheEntry(file: string): CacheEntry | undefined {
  try {
    const bytes = fs.readFileSync(file);
    if (bytes.readUInt32LE(0) !== crc32(bytes.subarray(CHECKSUM_BYTES))) return undefined;
    const layoutStart = HEADER_START + bytes.readUInt32LE(CHECKSUM_BYTES);
    const { version, digest, layoutLength } = JSON.parse(
      bytes.toString("utf8", HEADER_START, layoutStart),
    ) as Header;
    const textStart = layoutStart + layoutLength;
    const extraction = { layout: bytes.subarray(layoutStart, textStart), content: bytes.subarray(textStart) };
    return { version, digest, extraction };
  } catch {
    return undefined;
  }
}

/** Returns false if it could not be written, as on a full disk. The index's writer warns of that. */
export async function writeCacheEntry(
  file: string,
  { version, digest, extraction }: CacheEntry,
): Promise<boolean> {
  const { layout, content } = extraction;
  const header = Buffer.from(
    JSON.stringify({ version, digest, layoutLength: layout.length } satisfies Header),
  );
  const bytes = Buffer.concat([Buffer.alloc(HEADER_START), header, layout, content]);
  bytes.writeUInt32LE(header.length, CHECKSUM_BYTES);
  bytes.writeUInt32LE(crc32(bytes.subarray(CHECKSUM_BYTES)), 0);
  const temporary = `${file}.${randomBytes(4).toString("hex")}.tmp`;
  try {
    makePrivateFolder(dirname(file));
    await fs.promises.writeFile(temporary, bytes, { mode: PRIVATE_FILE_MODE });
    await retryWhileHeld(RENAME_TIMEOUT_MS, () => fs.promises.rename(temporary, file));
    return true;
  } catch {
    await fs.promises.rm(temporary, { force: true }).catch(() => undefined);
    return false;
  }
}
