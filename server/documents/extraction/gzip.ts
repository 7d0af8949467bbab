// Gzipped text is unpacked at each use, on Node's thread pool: that costs little more than reading a cached copy.
import { createGunzip } from "node:zlib";
import { HEAD_BYTES } from "../encoding/binary";
import { startsAsBinary } from "../encoding/decode";
import { readBytes } from "../read-file";
import { SKIP_REASON, toLoadFailure, unpacksTooLarge } from "../skip-reasons";
import { Layout } from "./layout";
import type { ExtractionOutcome } from "./messages";

const CHUNK_BYTES = 1 << 17;

/** `maxBytes` holds for the file and for its content. A binary inside is unpacked no further than its head. */
export async function unpackGzip(location: string | Buffer, maxBytes: number): Promise<ExtractionOutcome> {
  const read = readBytes(location, maxBytes, undefined, "any");
  if (!read || "skipped" in read) return toLoadFailure(read);
  const chunks: Buffer[] = [];
  let length = 0;
  try {
    const unpacked = createGunzip({ chunkSize: CHUNK_BYTES }).end(read.bytes) as AsyncIterable<Buffer>;
    for await (const chunk of unpacked) {
      const completesHead = length < HEAD_BYTES && length + chunk.length >= HEAD_BYTES;
      chunks.push(chunk);
      length += chunk.length;
      if (completesHead && startsAsBinary(Buffer.concat(chunks, HEAD_BYTES)))
        return { reason: SKIP_REASON.binary };
      if (length > maxBytes) return unpacksTooLarge(maxBytes);
    }
  } catch {
    return { reason: "damaged", isLasting: true };
  }
  return { content: Buffer.concat(chunks, length), layout: Layout.create("gzip").bytes };
}
