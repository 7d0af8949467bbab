import type { Document } from "../../../documents/document";
import type { FileEntry } from "../../../platform/file-entry";
import { analyzeDocument } from "../../../scoring/analysis";
import { encodeSegment } from "./encode-segment";
import { indexedForms } from "./indexed-forms";
import { SegmentDraft } from "./segment-draft";
import { TextScanner } from "./text-scanner";
import { PROMINENT, OCCURRENCE } from "./use-counts";

/** Makes a segment from documents. */
export class SegmentBuilder {
  private readonly draft = new SegmentDraft();
  private readonly scanner = new TextScanner(this.draft);

  /** `setting` is the one that decided the document's encoding, if any did. */
  addDocument(entry: FileEntry, document: Document, setting?: string): void {
    const { scanner, draft } = this;
    const forms = document.asciiBytes ? [document.asciiBytes] : indexedForms(document.text);
    const [length] = forms.map((form) => scanner.scan(form, OCCURRENCE));
    const { weight, prominentText } = analyzeDocument(document);
    if (prominentText !== "") scanner.scan(indexedForms(prominentText)[0], PROMINENT);
    scanner.finishFile(draft.files.length);
    const decoding = { encoding: document.encoding, doubtful: document.doubtful || undefined, setting };
    draft.files.push({ ...entry, length, weight, decoding });
  }

  /** Remembers a file that cannot be searched, so that it is not read again until it changes. */
  addSkipped(entry: FileEntry, reason: string, setting?: string): void {
    this.draft.files.push({
      ...entry,
      length: 0,
      weight: 0,
      decoding: { encoding: "", skipped: reason, setting },
    });
  }

  finish(): Buffer {
    return encodeSegment(this.draft);
  }
}
