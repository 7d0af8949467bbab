// Matching runs on folded copies of a document's text, called forms, and maps the offsets back. There is the uncomposed
// form, folded character by character, and the composed form if composing marks changes the text.
import { LIMITS } from "../../shared/limits";
import type { Document } from "../documents/document";
import { foldedForms, foldInSteps } from "../text/fold";
import { OffsetMap } from "./offset-map";
import type { MatchOptions } from "./options";
import type { Span } from "./spans";

/** Receives a match, as offsets in a form. Returns false to stop the scan. */
export type Emit = (start: number, end: number) => boolean;

/** Emits the matches in one form, in order. `toSource` maps an offset back to the original text. */
export type Scan = (form: string, emit: Emit, toSource: (offset: number) => number) => void;

interface Form {
  text: string;
  toSource(offset: number, side: "start" | "end"): number;
}

/** Returns the forms of a term's text to search for under these options. */
export function foldTerm(text: string, options: MatchOptions): string[] {
  return options.caseSensitive ? [text] : foldedForms(text, options);
}

/** A document, with a cache of its folded forms. */
export class FileText {
  /** Keyed by whether Han variants are folded. */
  private readonly folded = new Map<boolean, Form[]>();
  readonly text: string;

  constructor(readonly document: Document) {
    this.text = document.text;
  }

  /** Runs each scan over each form of the text. Of overlapping matches, the one found first is kept. */
  findSpans(scans: Scan[], term: number, options: MatchOptions): Span[] {
    const forms: Form[] = options.caseSensitive
      ? [{ text: this.text, toSource: (offset) => offset }]
      : (this.folded.get(options.hanVariants) ?? this.fold(options));
    let all: Span[] = [];
    for (const form of forms) {
      for (const scan of scans) {
        const spans: Span[] = [];
        const emit: Emit = (start, end) =>
          spans.push({ start: form.toSource(start, "start"), end: form.toSource(end, "end"), term }) <
          LIMITS.matchesPerFile;
        scan(form.text, emit, (offset) => form.toSource(offset, "start"));
        all = all.length === 0 ? spans : addNonOverlapping(all, spans);
      }
    }
    return all;
  }

  /** Frees the folded forms once matching is done. */
  releaseFolded(): void {
    this.folded.clear();
  }

  private fold(options: MatchOptions): Form[] {
    const [first, second] = [new OffsetMap(), new OffsetMap()];
    const steps = foldInSteps(this.text, options, first.record, second.record);
    const uncomposed: Form = {
      text: steps.uncomposed,
      toSource: (offset, side) => first.toSource(offset, side),
    };
    const { composed } = steps;
    const forms = [uncomposed];
    if (composed !== uncomposed.text)
      forms.unshift({
        text: composed,
        toSource: (offset, side) => first.toSource(second.toSource(offset, side), side),
      });
    this.folded.set(options.hanVariants, forms);
    return forms;
  }
}

function addNonOverlapping(existing: Span[], more: Span[]): Span[] {
  let next = 0;
  const added = more.filter(({ start, end }) => {
    while (next < existing.length && existing[next].end <= start) next++;
    return next === existing.length || existing[next].start >= end;
  });
  return added.length === 0
    ? existing
    : existing.concat(added).sort((left, right) => left.start - right.start);
}
