// Why a reader gives up on a file.
import { formatSize } from "../../skip-reasons";
import { type ExtractionCaps, UnreadableDocument } from "../extracted";

export const encrypted = (): UnreadableDocument => new UnreadableDocument("encrypted");

export const scanned = (): UnreadableDocument => new UnreadableDocument("scanned without text");

export const damaged = (cause?: unknown): UnreadableDocument => new UnreadableDocument("damaged", { cause });

export const pastUnpackedCap = (caps: ExtractionCaps): UnreadableDocument =>
  new UnreadableDocument(
    `too large: unpacked, it is over the limit of ${formatSize(caps.unpackedBytes, Math.floor)}`,
  );
