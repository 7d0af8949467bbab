// Lays out the paragraphs that a reader finds as one text, with their locations and headings.
import type { HitLocation } from "../../../../shared/search";
import { createHeading } from "../../outline/heading-syntax";
import type { Extracted, ExtractionCaps } from "../extracted";
import { pastUnpackedCap } from "./causes";
import { isUnspaced } from "./unspaced-scripts";

/** An empty line, since a search joins a CJK word over a single line break. */
const PARAGRAPH_END = "\n\n";
const LINE_BREAK = /\r\n?|[\v\f\u0085\u2028\u2029]/g;
const CONTROL = /[^\P{Cc}\t\n]/gu;

export interface Paragraph {
  text: string;
  /** From 1. */
  headingLevel?: number;
}

export class TextBuilder {
  readonly #caps: ExtractionCaps;
  readonly #pieces: string[] = [];
  readonly #locations: Extracted["locations"] = [];
  readonly #headings: Extracted["headings"] = [];
  #nextLocation: HitLocation | undefined;
  #length = 0;
  #bytes = 0;

  constructor(caps: ExtractionCaps) {
    this.#caps = caps;
  }

  get isEmpty(): boolean {
    return this.#length === 0;
  }

  /** Says where the paragraphs that follow are. A location that gets none is not recorded. */
  locate(location: HitLocation): void {
    this.#nextLocation = location;
  }

  /** A blank paragraph is left out. With a `headingLevel`, it is a heading. */
  addParagraph(source: string, headingLevel?: number): void {
    const lines = source.replace(LINE_BREAK, "\n").replace(CONTROL, "").trim().toWellFormed();
    if (lines === "") return;
    const text = headingLevel ? toOneLine(lines) : lines;
    // Shared strings and repeated cells make far more text than was unpacked.
    this.#bytes += Buffer.byteLength(text) + PARAGRAPH_END.length;
    if (this.#bytes > this.#caps.unpackedBytes) throw pastUnpackedCap(this.#caps);

    const start = this.#length;
    if (this.#nextLocation) this.#locations.push({ start, location: this.#nextLocation });
    this.#nextLocation = undefined;
    if (headingLevel) this.#headings.push(createHeading(headingLevel, text, start, start));
    this.#pieces.push(text);
    this.#length += text.length + PARAGRAPH_END.length;
  }

  addParagraphs(sources: Iterable<string>): void {
    for (const source of sources) this.addParagraph(source);
  }

  addAll(paragraphs: Paragraph[]): void {
    for (const { text, headingLevel } of paragraphs) this.addParagraph(text, headingLevel);
  }

  finish(): Extracted {
    const text = this.isEmpty ? "" : `${this.#pieces.join(PARAGRAPH_END)}\n`;
    return { text, locations: this.#locations, headings: this.#headings };
  }
}

/** A break between two characters of Chinese or Japanese may cut a word, and so leaves no space. */
function toOneLine(text: string): string {
  return text.replace(/\s+/g, (run, at: number) =>
    run === "\n" && isUnspaced(text[at - 1]) && isUnspaced(text[at + 1]) ? "" : " ",
  );
}
