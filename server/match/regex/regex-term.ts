import type { Document } from "../../documents/document";
import { findLineEnd, findLineStart, skipLineBreak } from "../../documents/lines";
import type { CodeUnits, ProbeList } from "../../kernels/code-units";
import type { Term } from "../../query/syntax";
import { CJK_CHARACTERS, isAscii } from "../../text/tokens";
import type { Extent, Finder } from "../finder";
import type { MatchOptions } from "../options";
import type { WordEdges } from "../word-edges";
import { translateToAscii } from "./ascii-pattern";
import type { RegexBudget } from "./budget";
import { compileMatcher, type Matcher, type Pattern } from "./matcher";

// A whole word's end is part of the pattern, so that backtracking tries the other alternatives and lengths.
const NOT_INSIDE_ASCII_WORD = String.raw`(?!(?<=\w)\w)`;
const LETTER = String.raw`(?![${CJK_CHARACTERS}])[\p{L}\p{M}\p{N}_]`;
const NOT_INSIDE_WORD = `(?!(?<=${LETTER})${LETTER})`;

/** Once candidates lie closer than this, the regex is given more lines at a time. */
const DENSE_DISTANCE = 256;
const MAX_EXTENSION = 1 << 16;
/** What a lookbehind can see while a match is tried again with another end. */
const RETRY_CONTEXT = 64;

/** A regular expression of a query. It runs on a document's own text, not on a folded view. */
export class RegexTerm {
  private readonly pattern: Pattern;
  private readonly matchUnicode: Matcher;
  private readonly matchAscii: Matcher;
  private readonly probes?: ProbeList;
  private readonly anchored = new Map<string, RegExp>();

  constructor(
    { source, flags, mentionsBreaks }: Term & { kind: "regex" },
    { caseSensitive, wholeWord }: MatchOptions,
    private readonly budget: RegexBudget,
  ) {
    this.pattern = {
      source,
      flags: caseSensitive ? flags : `${flags}i`,
      ending: wholeWord ? NOT_INSIDE_WORD : "",
    };
    this.matchUnicode = compileMatcher(this.pattern, budget);
    const ascii = translateToAscii(this.pattern);
    this.matchAscii = ascii
      ? compileMatcher({ ...ascii, ending: wholeWord ? NOT_INSIDE_ASCII_WORD : "" }, budget)
      : this.matchUnicode;
    this.probes = mentionsBreaks ? undefined : ascii?.probes;
  }

  open(document: Document, edges?: WordEdges): Finder {
    const { units } = document;
    this.budget.addFile(units.length);
    const match = units.isAscii ? this.matchAscii : this.matchUnicode;
    const find: Finder = this.probes
      ? this.findInCandidateLines(units, this.probes)
      : (from, found) => report(match(document.text, from), 0, found);
    if (!edges) return find;
    return edges.keepWholeWords(find, (start, found) =>
      this.findOtherEnd(document.text, start, found, edges),
    );
  }

  /** Like `open`, on the text up to `end`. */
  openClipped({ text, units }: Document, end: number, edges?: WordEdges): Finder {
    const clipped = text.slice(0, end);
    const match = units.isAscii ? this.matchAscii : this.matchUnicode;
    const find: Finder = (from, found) => report(match(clipped, from), 0, found);
    return (
      edges?.keepWholeWords(find, (start, found) => this.findOtherEnd(clipped, start, found, edges)) ?? find
    );
  }

  findGroups({ text }: Document, { start, end }: Extent): string[] {
    const usual = this.budget.scan(this.compileAnchored(""), text, start);
    // A match that `in:` has cut short may be one only in the text up to its end.
    const match =
      usual?.[0].length === end - start
        ? usual
        : (this.matchWithEnd(text, start, end, end) ??
          this.matchWithEnd(text.slice(0, end), start, end, end));
    return match?.slice(1).map((group?: string) => group ?? "") ?? [];
  }

  /** Only the lines in which the kernel finds the probes, or anything beyond ASCII, become strings for the regex. */
  private findInCandidateLines(units: CodeUnits, probes: ProbeList): Finder {
    const region = { start: 0, end: -1, text: "", match: this.matchAscii };
    let extension = 0;
    return (from, found) => {
      for (let at = from; ; at = skipLineBreak(units, region.end)) {
        if (at < region.start || at > region.end) {
          const candidate = units.findProbed(probes, at);
          if (candidate < 0) return false;
          extension = region.end >= 0 && candidate - at < DENSE_DISTANCE ? 2 * extension + DENSE_DISTANCE : 0;
          extension = Math.min(extension, MAX_EXTENSION);
          region.start = findLineStart(units, candidate);
          region.end = findLineEnd(units, Math.min(units.length, candidate + extension));
          region.text = units.slice(region.start, region.end);
          region.match = units.isAscii || isAscii(region.text) ? this.matchAscii : this.matchUnicode;
        }
        if (report(region.match(region.text, Math.max(0, at - region.start)), region.start, found))
          return true;
      }
    };
  }

  /** After jieba or Intl.Segmenter has rejected `found.end`, tries the pattern's other ends, the longer ones first. */
  private findOtherEnd(text: string, start: number, found: Extent, edges: WordEdges): boolean {
    const untried = [
      [start + 1, found.end - 1],
      [found.end + 1, Infinity],
    ];
    for (let range; (range = untried.pop());) {
      const [min, max] = range;
      const match = min <= max ? this.matchWithEnd(text, start, min, max) : null;
      if (!match) continue;
      const end = (found.end = start + match[0].length);
      if (edges.isEdge(end)) return true;
      untried.push([min, end - 1], [end + 1, max]);
    }
    return false;
  }

  /**
   * The match at `start` that ends from `min` to `max`. A regex can tell an offset only by counting the characters
   * before it, so the text is cut shortly before the match.
   */
  private matchWithEnd(text: string, start: number, min: number, max: number): RegExpExecArray | null {
    const cut = Math.max(0, start - RETRY_CONTEXT);
    const countTo = (offset: number): number => Array.from(text.slice(cut, offset)).length;
    const tooFar = max >= text.length ? "" : `(?<![^]{${countTo(max + 1)}})`;
    return this.budget.scan(
      this.compileAnchored(`(?<=[^]{${countTo(min - 1) + 1}})${tooFar}`),
      text.slice(cut),
      start - cut,
    );
  }

  private compileAnchored(condition: string): RegExp {
    const { source, flags, ending = "" } = this.pattern;
    let expression = this.anchored.get(condition);
    if (!expression)
      this.anchored.set(
        condition,
        (expression = new RegExp(`(?:${source})${ending}${condition}`, `${flags}y`)),
      );
    return expression;
  }
}

function report(match: RegExpExecArray | null, offset: number, found: Extent): boolean {
  if (!match) return false;
  found.start = offset + match.index;
  found.end = found.start + match[0].length;
  return true;
}
