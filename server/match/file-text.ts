import { LIMITS } from "../../shared/limits";
import type { Document } from "../documents/document";
import { foldedForms, foldInSteps } from "../text/fold";
import { OffsetMap } from "./offset-map";
import type { MatchOptions } from "./options";
import type { Span } from "./spans";

/** Takes a match in a folded text. Returns false once no more are wanted. */
export type Emit = (start: number, end: number) => boolean;

/** Finds matches, in order, in one folded form of a file. `source` leads an offset back to the file's own text. */
export type Scan = (form: string, emit: Emit, source: (offset: number) => number) => void;

interface Form {
  text: string;
  sourceOf(offset: number, side: "start" | "end"): number;
}

/** The forms of a term's text to look for under these options. */
export function formsOfTerm(text: string, options: MatchOptions): string[] {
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
  spansOf(scans: Scan[], term: number, options: MatchOptions): Span[] {
    const forms: Form[] = options.caseSensitive
      ? [{ text: this.text, sourceOf: (offset) => offset }]
      : (this.folded.get(options.hanVariants) ?? this.fold(options));
    let all: Span[] = [];
    for (const form of forms) {
      for (const scan of scans) {
        const spans: Span[] = [];
        const emit: Emit = (start, end) =>
          spans.push({ start: form.sourceOf(start, "start"), end: form.sourceOf(end, "end"), term }) <
          LIMITS.matchesPerFile;
        scan(form.text, emit, (offset) => form.sourceOf(offset, "start"));
        all = all.length === 0 ? spans : withFreeSpans(all, spans);
      }
    }
    return all;
  }

  /** Lets go of the folded copies once matching is done. */
  slim(): void {
    this.folded.clear();
  }

  private fold(options: MatchOptions): Form[] {
    const [first, second] = [new OffsetMap(), new OffsetMap()];
    const steps = foldInSteps(this.text, options, first.note, second.note);
    const loose: Form = { text: steps.loose, sourceOf: (offset, side) => first.sourceOf(offset, side) };
    const { composed } = steps;
    const forms = [loose];
    if (composed !== loose.text)
      forms.unshift({
        text: composed,
        sourceOf: (offset, side) => first.sourceOf(second.sourceOf(offset, side), side),
      });
    this.folded.set(options.hanVariants, forms);
    return forms;
  }
}

function withFreeSpans(taken: Span[], more: Span[]): Span[] {
  let next = 0;
  const free = more.filter(({ start, end }) => {
    while (next < taken.length && taken[next].end <= start) next++;
    return next === taken.length || taken[next].start >= end;
  });
  return free.length === 0 ? taken : taken.concat(free).sort((left, right) => left.start - right.start);
}
