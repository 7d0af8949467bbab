import type { Document } from "../../../documents/document";
import type { LoadFailure } from "../../../documents/loader";
import { CodeUnits } from "../../../kernels/code-units";
import { OCCURRENCE, PROMINENT } from "../../../kernels/inverter";
import type { FileEntry } from "../../../platform/file-entry";
import { analyzeDocument } from "../../../scoring/analysis";
import { detectRole, ROLES } from "../../../scoring/roles";
import { excerptChanges, foldForIndex, listIndexedForms } from "./indexed-forms";
import { SegmentDraft } from "./segment-draft";

/** Builds a segment from documents. */
export class SegmentBuilder {
  private readonly draft = new SegmentDraft();

  /** `setting` describes the setting that decided the document's encoding, if there was one. */
  addDocument(entry: FileEntry, document: Document, setting?: string): void {
    const { inverter, files } = this.draft;
    const searched = document.withoutImages();
    const length = this.countTerms(searched);
    const { weight, prominentText, hasHeadings } = analyzeDocument(document);
    if (prominentText !== "") inverter.scan(foldForIndex(prominentText), PROMINENT);
    inverter.finishDocument(files.length);
    const decoding = {
      encoding: document.encoding,
      doubtful: document.doubtful || undefined,
      mixed: document.mixed || undefined,
      hasReading: searched.reading && true,
      format: document.format,
      setting,
    };
    // V8 is slow to add fields to an object made by spreading.
    const { path, size, modified, stamp } = entry;
    const role = ROLES.indexOf(detectRole(path));
    files.push({ path, size, modified, stamp, length, weight, role, hasHeadings, decoding });
  }

  /** Remembers a file that cannot be searched, so that it is not read again until it changes. */
  addSkipped(entry: FileEntry, { reason, isLasting }: LoadFailure, setting?: string): void {
    this.draft.files.push({
      ...entry,
      length: 0,
      weight: 0,
      role: 0,
      hasHeadings: false,
      decoding: { encoding: "", skipped: reason, isLasting, setting },
    });
  }

  finish(): Buffer {
    return this.draft.encode();
  }

  /** Returns the document's length. */
  private countTerms(document: Document): number {
    const { inverter } = this.draft;
    const { units, asciiBytes, reading } = document;
    if (reading)
      for (const { text } of listIndexedForms(CodeUnits.fromString(excerptChanges(reading))))
        inverter.scan(text, OCCURRENCE);
    if (asciiBytes) return inverter.scan(asciiBytes, OCCURRENCE);
    let length = 0;
    for (const { text, isRepeat } of listIndexedForms(units)) {
      const scanned = inverter.scan(text, OCCURRENCE);
      if (!isRepeat) length += scanned;
    }
    return length;
  }
}
