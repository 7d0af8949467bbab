// The manifest is the CRC-32 of its JSON in hexadecimal, a line break, and that JSON.
import { crc32 } from "node:zlib";
import { FORMAT_VERSION } from "../format/version";

interface Manifest {
  /** For whoever looks into the cache folder. */
  root: string;
  segments: { id: string; deleted: number[] }[];
}

export function formatManifest(manifest: Manifest): string {
  const json = JSON.stringify({ version: FORMAT_VERSION, ...manifest });
  return `${crc32(json).toString(16)}\n${json}`;
}

/** Throws, with the cause, if the text is not a whole manifest of this version. */
export function parseManifest(text: string): Manifest {
  const lineEnd = text.indexOf("\n");
  const json = text.slice(lineEnd + 1);
  if (lineEnd < 0 || text.slice(0, lineEnd) !== crc32(json).toString(16))
    throw new Error("its manifest is damaged: the checksum is wrong");
  const manifest = JSON.parse(json) as Manifest & { version: number };
  if (manifest.version !== FORMAT_VERSION)
    throw new Error(`it has format version ${manifest.version}, not ${FORMAT_VERSION}`);
  return manifest;
}
