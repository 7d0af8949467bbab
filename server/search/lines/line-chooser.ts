// Rates a file's matched lines, to choose those that a hit shows and the one that it opens at. A line earns the weights
// of its distinct terms, and more where they lie in a label: a heading, or the name of a symbol.
import type { Document } from "../../documents/document";
import type { CodeOutline, SymbolKind } from "../../documents/outline/code-outline";
import { type CodeUnits, Needle } from "../../kernels/code-units";
import type { Matches, Span } from "../../match/cursors";
import { sumBy } from "../../platform/sum";
import { DEFINITION, LINE } from "../../scoring/weights";
import { countLetters, isAlphanumeric, isPartBoundary } from "../../text/identifiers";
import { MatchedLines } from "./matched-lines";
import { getAffordableOutline } from "./trails";

/** A term of the query. `typed` is its text, if it has just one. */
interface LineTerm {
  weight: number;
  typed?: string;
}

interface LineChoice {
  lineCount: number;
  /** The ranks of the chosen lines among the matched ones, ascending. Left out if all are chosen. */
  chosen?: number[];
  /** An offset in the best line. */
  bestAnchor: number;
}

interface Label {
  start: number;
  end: number;
  kind?: SymbolKind;
}

/** A query with one of these words is looking for imports. */
const IMPORT_KEYWORD = /^#?(?:import|include|require|package|use|using)\b/;
/** Once a line has shown every term, only so many of its matches are rated: it may be a whole minified file. */
const MAX_RATED_MATCHES = 32;
/** Ratings are rounded to this, so that the order of a sum cannot break a tie. */
const RATING_STEP = 1e-4;
/** The end of a line in a table of contents: a row of dots, then a page number. */
const DOT_LEADER = /(?:[.·…・] ?){4}\s*[\divxlc]+$/i;
const DOT_LEADER_LENGTH = 24;
const UNDERSCORE = 0x5f;

export class LineChooser {
  private readonly rules: Rules;

  /** `terms` go by the numbers that spans give them. */
  constructor(terms: LineTerm[]) {
    this.rules = {
      weights: terms.map(({ weight }) => weight),
      typed: terms.map(({ typed }) => (typed === undefined ? undefined : new Needle(typed, false))),
      hasCapital: terms.map(({ typed = "" }) => /\p{Lu}/u.test(typed)),
      seeksImports: terms.some(({ typed = "" }) => IMPORT_KEYWORD.test(typed)),
    };
  }

  /**
   * Counts the matched lines up to `firstLines`, and chooses the best `count` of those. Of equal lines the earliest wins,
   * and lines that only refer to the text come last.
   */
  choose(document: Document, matches: Matches, count: number, firstLines = Infinity): LineChoice {
    const lines = new MatchedLines(document.units, matches);
    const rater = new LineRater(this.rules, document, matches.terms);
    // Where all lines are shown, only the best is sought. A file has no more lines than units.
    const best = new BestRanks(count > document.units.length ? 1 : count);
    let [rank, bestRating, bestAnchor] = [0, -Infinity, 0];
    for (; rank < firstLines && lines.next(); rank++) {
      const rating = rater.rate(lines, rank, best.floor);
      if (rating <= best.floor) continue;
      if (rating > bestRating) [bestRating, bestAnchor] = [rating, lines.anchor];
      best.add(rank, rating);
    }
    const first = rank === firstLines ? Array.from({ length: rank }, (_, index) => index) : undefined;
    return { lineCount: rank, chosen: rank > count ? best.list() : first, bestAnchor };
  }
}

/** Keeps the `count` ranks with the highest ratings. They come in ascending order, and the first of equals wins. */
class BestRanks {
  /** A rating that is no higher than this cannot enter. */
  floor = -Infinity;
  private entries: { rank: number; rating: number }[] = [];

  constructor(private readonly count: number) {}

  add(rank: number, rating: number): void {
    if (this.entries.push({ rank, rating }) === 2 * this.count) this.trim();
  }

  list(): number[] {
    this.trim();
    return this.entries.map(({ rank }) => rank).sort((left, right) => left - right);
  }

  private trim(): void {
    this.entries = this.entries.sort((left, right) => right.rating - left.rating).slice(0, this.count);
    this.floor = this.entries.at(-1)?.rating ?? Infinity;
  }
}

interface Rules {
  weights: number[];
  typed: (Needle | undefined)[];
  hasCapital: boolean[];
  seeksImports: boolean;
}

/** Rates the lines of one file, in file order. */
class LineRater {
  private readonly units: CodeUnits;
  private readonly outline?: CodeOutline;
  private readonly labels: LabelRater;
  /** By term: the last line that had it, and its best fit there. */
  private readonly lastRanks: number[];
  private readonly fits: number[];
  /** The most that a line without a label can earn. */
  private readonly maxPlainRating: number;
  private readonly findLabel: LabelFinder;
  private termsSeen = 0;

  constructor(
    private readonly rules: Rules,
    private readonly document: Document,
    private readonly terms: readonly number[],
  ) {
    const { units, headings } = document;
    const outline = (this.outline = getAffordableOutline(document));
    this.units = units;
    const totalWeight = sumBy(terms, (term) => rules.weights[term]);
    this.maxPlainRating = Math.round(totalWeight / RATING_STEP);
    this.findLabel = createLabelFinder(headings, outline);
    this.labels = new LabelRater(rules, units, this.findLabel, totalWeight);
    this.lastRanks = rules.weights.map(() => -1);
    this.fits = rules.weights.map(() => 0);
  }

  /** A whole number, which is exact only if it is above `floor`. It moves `lines` past the matches that it rates. */
  rate(lines: MatchedLines, rank: number, floor: number): number {
    const { carried, cursor, anchor } = lines;
    if (floor >= this.maxPlainRating && !this.findLabel(anchor, lines.end)) return floor;
    this.termsSeen = 0;
    let sum = carried ? this.addTerm(carried, rank) : 0;
    let bonus = 0;
    for (let rated = 1; lines.hasMatch; lines.skipMatch(), rated++) {
      sum += this.addTerm(cursor, rank);
      bonus = Math.max(bonus, this.labels.add(cursor));
      if (rated >= MAX_RATED_MATCHES && this.termsSeen === this.terms.length) break;
    }
    const rating = Math.round((sum + bonus) / RATING_STEP);
    if (rating <= floor) return rating;
    if (this.isReference(anchor, lines.end)) return rating - Number.MAX_SAFE_INTEGER;
    // A cell's outputs stand before its source in the JSON, and would otherwise win a tie.
    return this.document.notebook?.isInSource(anchor) === false ? rating - 1 : rating;
  }

  /** An import, or an entry in a document's table of contents. */
  private isReference(anchor: number, lineEnd: number): boolean {
    if (!this.rules.seeksImports && this.outline?.isInImport(anchor)) return true;
    const from = Math.max(anchor, lineEnd - DOT_LEADER_LENGTH);
    return this.document.format !== undefined && DOT_LEADER.test(this.units.slice(from, lineEnd));
  }

  /** Returns what the match adds to its line. */
  private addTerm({ start, end, term }: Span, rank: number): number {
    const { rules, fits, units } = this;
    if (this.lastRanks[term] !== rank) {
      this.lastRanks[term] = rank;
      fits[term] = 0;
      this.termsSeen++;
    }
    if (fits[term] === 1) return 0;
    const isMisspelled = rules.hasCapital[term] && !isAsTyped(units, rules.typed[term], start, end);
    const fit = Math.min(rateEdge(units, start), rateEdge(units, end)) * (isMisspelled ? LINE.otherCase : 1);
    const gain = Math.max(0, fit - fits[term]);
    fits[term] += gain;
    return rules.weights[term] * gain;
  }
}

/** Finds the label that a match overlaps. Starts must not decrease between calls. */
type LabelFinder = (start: number, end: number) => Label | undefined;

function createLabelFinder(headings: Label[], outline: CodeOutline | undefined): LabelFinder {
  let next = 0;
  const findAfter = (offset: number): Label | undefined => {
    while (next < headings.length && headings[next].end <= offset) next++;
    return headings.length > 0 ? headings.at(next) : outline?.findSymbolAfter(offset);
  };
  let label: Label | undefined = { start: 0, end: 0 };
  return (start, end) => {
    if (label && label.end <= start) label = findAfter(start);
    return label && label.start < end ? label : undefined;
  };
}

/** Sums the matches that lie in each label. They must come in order of their starts. */
class LabelRater {
  private label?: Label;
  /** Of the current label: its letters, those of them that are matched, and where the last of those ends. */
  private letters = 0;
  private covered = 0;
  private coveredUntil = 0;
  private weight = 0;
  /** By term, the start of the last label that had it. */
  private readonly lastStarts: number[];

  constructor(
    private readonly rules: Rules,
    private readonly units: CodeUnits,
    private readonly findLabel: LabelFinder,
    private readonly totalWeight: number,
  ) {
    this.lastStarts = rules.weights.map(() => -1);
  }

  /** Returns the bonus of the label that the match lies in, with its earlier matches; 0 if there is none. */
  add({ start, end, term }: Span): number {
    const { units, rules } = this;
    const label = this.findLabel(start, end);
    if (!label) return 0;
    if (label.start !== this.label?.start) {
      this.label = label;
      this.letters = countLetters(units, label.start, label.end);
      this.covered = this.weight = 0;
    }
    const until = Math.min(end, label.end);
    this.covered += countLetters(units, Math.max(start, label.start, this.coveredUntil), until);
    this.coveredUntil = Math.max(this.coveredUntil, until);
    if (this.lastStarts[term] !== label.start) this.weight += rules.weights[term];
    this.lastStarts[term] = label.start;

    // One word of a sentence says little, even if it is all of a name.
    const worth = this.weight * (this.weight / this.totalWeight) * (label.kind ? DEFINITION[label.kind] : 1);
    if (this.covered < this.letters) return (worth * LINE.partOfLabel * this.covered) / this.letters;
    // Several words say nothing of how the name is spelled.
    const isSpelledAlike =
      this.weight > rules.weights[term] ||
      (start <= label.start && end >= label.end && isAsTyped(units, rules.typed[term], start, end));
    return worth * LINE.wholeLabel * (isSpelledAlike ? 1 : DEFINITION.otherSpelling);
  }
}

function isAsTyped(units: CodeUnits, typed: Needle | undefined, start: number, end: number): boolean {
  return !typed || (typed.units.length === end - start && units.startsWith(typed, start));
}

/** How well a match starts or ends at an offset. Only ASCII words are known to have a middle. */
function rateEdge(units: CodeUnits, offset: number): number {
  const before = units.charCodeAt(offset - 1);
  const after = units.charCodeAt(offset);
  if (isAlphanumeric(before) && isAlphanumeric(after))
    return isPartBoundary(before, after, units.charCodeAt(offset + 1)) ? LINE.partOfWord : LINE.insideWord;
  const isJoined =
    (before === UNDERSCORE && isAlphanumeric(after)) || (after === UNDERSCORE && isAlphanumeric(before));
  return isJoined ? LINE.partOfWord : 1;
}
