// Terms are looked for in views of a document, and their matches are mapped back. The first view of ASCII, and the only
// one when case matters, is the document's own code units. Other text has a folded view, and a composed one before it
// if composing marks changes the text. Any other reading of a document is one more view.
import type { Document } from "../documents/document";
import { CodeUnits } from "../kernels/code-units";
import { composeMarks, foldUnits } from "../text/fold";
import { OffsetMap } from "./offset-map";
import type { MatchOptions } from "./options";

export class View {
  private cachedText?: string;

  constructor(
    /** ASCII capitals are kept, as they mark the parts of an identifier. A needle ignores them instead. */
    readonly units: CodeUnits,
    private readonly ignoresCase: boolean,
    /** The steps that lead here from the document, the last one first. */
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

/** A document that is being matched, with its views. */
export class Subject {
  /** As it is, folded, and with Han variants folded too. */
  private readonly views: (View[] | undefined)[] = [];

  constructor(readonly document: Document) {}

  getViews({ caseSensitive, hanVariants }: MatchOptions): View[] {
    const { units } = this.document;
    if (caseSensitive) return (this.views[0] ??= [new View(units, false)]);
    if (units.isAscii) return (this.views[1] ??= [new View(units, true)]);
    return (this.views[hanVariants ? 2 : 1] ??= createFoldedViews(units, hanVariants));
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
