// Terms are looked for in views of a text, and their matches are mapped back. The only view of ASCII, and of any text when
// case matters, is its own code units. Other text has a folded view, and a composed one before it if composing marks
// changes the text. A document is one such text as it is written, and a second if it has a reading.
import type { Document } from "../documents/document";
import type { Reading } from "../documents/reading/reading";
import { CodeUnits } from "../kernels/code-units";
import { composeMarks, foldUnits } from "../text/fold";
import { OffsetMap } from "../text/offset-map";
import type { MatchOptions } from "./options";

export class View {
  private cachedText?: string;

  constructor(
    /** ASCII capitals are kept, as they mark the parts of an identifier. A needle ignores them instead. */
    readonly units: CodeUnits,
    private readonly ignoresCase: boolean,
    /** The steps that lead here from the text, the last one first. */
    private readonly maps: OffsetMap[] = [],
  ) {}

  /** The view as a string, without capitals unless case matters, for the scans that no kernel does. */
  get text(): string {
    if (this.cachedText !== undefined) return this.cachedText;
    const text = this.units.toString();
    if (!this.ignoresCase) return (this.cachedText = text);
    return (this.cachedText = this.units.isAscii
      ? text.toLowerCase()
      : text.replace(/[A-Z]+/g, (run) => run.toLowerCase()));
  }

  get isMapped(): boolean {
    return this.maps.length > 0;
  }

  toSource(offset: number, side: "start" | "end"): number {
    return this.maps.reduce((mapped, map) => map.toSource(mapped, side), offset);
  }

  fromSource(offset: number): number {
    return this.maps.reduceRight((mapped, map) => map.fromSource(mapped), offset);
  }
}

/** A text with its views. */
export class ViewedText {
  /** As it is, folded, and with Han variants folded too. */
  private readonly views: (View[] | undefined)[] = [];

  constructor(readonly units: CodeUnits) {}

  getViews({ caseSensitive, hanVariants }: MatchOptions): View[] {
    const { units } = this;
    if (caseSensitive) return (this.views[0] ??= [new View(units, false)]);
    if (units.isAscii) return (this.views[1] ??= [new View(units, true)]);
    return (this.views[hanVariants ? 2 : 1] ??= createFoldedViews(units, hanVariants));
  }
}

/** A document that is being matched. */
export class Subject {
  readonly written: ViewedText;
  /** The document's reading, once a term has been looked for in it. */
  reading?: Reading;
  /** Set once a match has been found that is not there as the text is written. */
  hasHiddenMatch = false;
  private read?: ViewedText;

  constructor(readonly document: Document) {
    this.written = new ViewedText(document.units);
  }

  /** With case, text counts only as it is written. */
  openReading({ caseSensitive }: MatchOptions): Reading | undefined {
    return caseSensitive ? undefined : (this.reading = this.document.reading);
  }

  viewReading({ units }: Reading): ViewedText {
    return (this.read ??= new ViewedText(units));
  }
}

function createFoldedViews(units: CodeUnits, hanVariants: boolean): View[] {
  const folding = new OffsetMap();
  const { uncomposed, marks } = foldUnits(units, { hanVariants, keepAsciiCase: true }, folding.record);
  const folded = new View(uncomposed, true, folding.isEmpty ? [] : [folding]);
  if (marks.length === 0) return [folded];
  const composing = new OffsetMap();
  const text = uncomposed.toString();
  const composed = composeMarks(text, marks, { hanVariants }, composing.record);
  return composed === text
    ? [folded]
    : [new View(CodeUnits.fromString(composed), true, [composing, folding]), folded];
}
