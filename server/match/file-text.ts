import { LIMITS } from "../../shared/limits";
import type { Document } from "../documents/document";
import { foldedForms, foldInSteps } from "../text/fold";
import { OffsetMap } from "./offset-map";
import type { MatchOptions } from "./options";
import type { Span } from "./spans";

/** Takes a match in a folded text. Returns false once no more are wanted. */
export type Emit = (start: number, end: number) => boolean;

/** Finds matches, in order, in one folded form of a file. `toSource` leads an offset back to the file's own text. */
export type Scan = (form: string, emit: Emit, toSource: (offset: number) => number) => void;

interface Form {
  text: string;
  toSource(offset: number, side: "start" | "end"): number;
}

/** The forms of a term's text to look for under these options. */
export function foldTerm(text: string, options: MatchOptions): string[] {
  return options.caseSensitive ? [text] : foldedForms(text, options);
}

/** A document, with the folded copies of its text that matching has needed so far. */
export class FileText {
  /** By whether Han variants are folded. */
  private readonly folded = new Map<boolean, Form[]>();
  readonly text: string;

  constructor(readonly document: Document) {
    this.text = document.text;
  }

  /** Runs each scan over each form of the text. Where matches overlap, the one found first stays. */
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

  /** Lets go of the folded copies once matching is done. */
  releaseFolded(): void {
    this.folded.clear();
  }

  private fold(options: MatchOptions): Form[] {
    const [first, second] = [new OffsetMap(), new OffsetMap()];
    const steps = foldInSteps(this.text, options, first.record, second.record);
    const loose: Form = { text: steps.loose, toSource: (offset, side) => first.toSource(offset, side) };
    const { composed } = steps;
    const forms = [loose];
    if (composed !== loose.text)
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
