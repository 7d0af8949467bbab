import type { FileEntry } from "../../../files/file-entry";
import { languageOf } from "../../../text/languages";
import { fileWeightOf } from "../../signals/file-weight";
import { prominentSpans } from "../../signals/prominence";
import type { Reading } from "../format/file-table";
import { encodeSegment } from "./encode-segment";
import { indexedForms } from "./indexed-forms";
import { SegmentDraft } from "./segment-draft";
import { TextScanner } from "./text-scanner";
import { MARK, USE } from "./use-counts";

/** Makes a segment from texts. */
export class SegmentBuilder {
  private readonly draft = new SegmentDraft();
  private readonly scanner = new TextScanner(this.draft);

  /** `ascii` is the text's own bytes where it is plain ASCII, which spares folding and encoding it. */
  addText(entry: FileEntry, reading: Reading, text: string, ascii?: Buffer): void {
    const { scanner, draft } = this;
    const [length] = (ascii ? [ascii] : indexedForms(text)).map((form) => scanner.scan(form, USE));
    const weight = fileWeightOf(entry.path, text);
    // What a tool or a stranger defines is seldom the definition that is looked for.
    if (weight === 1) {
      const prominent = prominentSpans(text, languageOf(entry.path)).map((span) =>
        text.slice(span[0], span[1]),
      );
      scanner.scan(indexedForms(prominent.join("\n"))[0], MARK);
    }
    scanner.finishFile(draft.files.length);
    draft.files.push({ ...entry, length, weight, reading });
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

  finish(): Buffer<ArrayBuffer> {
    return encodeSegment(this.draft);
  }
}
