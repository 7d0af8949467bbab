// What a reader makes of a PDF, an Office file or another file that is not plain text. It is plain data, since it
// crosses from the extracting process and is stored.
import type { HitLocation } from "../../../shared/search";
import type { Heading } from "../outline/headings";

export interface Extracted {
  /** Lines end in \n. Each paragraph and cell starts a line; a PDF keeps the lines of its pages. */
  text: string;
  /** In order. Each holds from its offset in the text up to the next one's. */
  locations: { start: number; location: HitLocation }[];
  headings: Heading[];
}

export interface ExtractionCaps {
  /** All that one file may be unpacked to, and the most text that it may give. */
  unpackedBytes: number;
}

/** A file that cannot be searched. The message is the cause, as users read it. */
export class UnreadableDocument extends Error {}
