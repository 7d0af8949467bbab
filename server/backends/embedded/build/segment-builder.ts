import type { FileEntry } from "../../../files/file-entry";
import { asciiTextOf } from "../../../text/encoding/decode";
import { languageOf } from "../../../text/languages";
import { fileWeightOf } from "../../signals/file-weight";
import { prominentSpans } from "../../signals/prominence";
import type { FileRecord, Reading } from "../format/file-table";
import { encodeSegment } from "./encode-segment";
import { indexedForms } from "./indexed-forms";
import { SegmentDraft } from "./segment-draft";
import { TextScanner } from "./text-scanner";
import { MARK, USE } from "./use-counts";

/** Makes a segment from texts. */
export class SegmentBuilder {
  private readonly draft = new SegmentDraft();
  private readonly scanner = new TextScanner(this.draft);

  addText(entry: FileEntry, reading: Reading, text: string): void {
    const [length] = indexedForms(text).map((form) => this.scanner.scan(form, USE));
    this.finishFile({ ...entry, length, weight: fileWeightOf(entry.path, text), reading }, () => text);
  }

  /** The same for plain ASCII, which needs no folding, and no decoding either if a tool wrote it. */
  addAscii(entry: FileEntry, bytes: Buffer): void {
    const length = this.scanner.scan(bytes, USE);
    const slice = (start: number, end: number): string => asciiTextOf(bytes.subarray(start, end));
    const weight = fileWeightOf(entry.path, { length: bytes.length, slice });
    this.finishFile({ ...entry, length, weight, reading: { encoding: "utf8" } }, () => asciiTextOf(bytes));
  }

  /** Remembers a file that cannot be searched, so that it is not read again until it changes. */
  addSkipped(entry: FileEntry, reason: string, setting?: string): void {
    this.draft.files.push({
      ...entry,
      length: 0,
      weight: 0,
      reading: { encoding: "", skipped: reason, setting },
    });
  }

  finish(): Buffer {
    return encodeSegment(this.draft);
  }

  private finishFile(record: FileRecord, textOf: () => string): void {
    const { scanner, draft } = this;
    // What a tool or a stranger defines is seldom the definition that is looked for.
    if (record.weight === 1) {
      const text = textOf();
      const prominent = prominentSpans(text, languageOf(record.path)).map((span) =>
        text.slice(span[0], span[1]),
      );
      scanner.scan(indexedForms(prominent.join("\n"))[0], MARK);
    }
    scanner.finishFile(draft.files.length);
    draft.files.push(record);
  }
}
