// Rates a file's matched lines, to choose those that a hit shows and the one that it opens at. A line earns the weights
// of its distinct terms, and more where they lie in a label: a heading, or the name of a symbol.
import type { Document } from "../../documents/document";
import type { CodeOutline, SymbolKind } from "../../documents/outline/code-outline";
import { type CodeUnits, Needle } from "../../kernels/code-units";
import type { Matches, Span } from "../../match/cursors";
import { DEFINITION, LINE } from "../../scoring/weights";
import { countLetters, isAlphanumeric, isPartBoundary } from "../../text/identifiers";
import { MatchedLines } from "./matched-lines";
import { getAffordableOutline } from "./trails";

/** A term of the query. `typed` is its text, if it has just one. */
export interface LineTerm {
  weight: number;
  typed?: string;
}

export interface LineChoice {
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
const IMPORT_KEYWORD = /^#?(?:import|include|require|use|using)\b/;
/** Once a line has shown every term, only so many of its matches are rated: it may be a whole minified file. */
const MAX_RATED_MATCHES = 32;
/** Ratings are rounded to this, so that the order of a sum cannot break a tie. */
const RATING_STEP = 1e-4;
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

  /** Counts the matched lines, and chooses the best `count`. Of equal lines the earliest wins, and imports come last. */
  choose(document: Document, matches: Matches, count: number): LineChoice {
    const lines = new MatchedLines(document.units, matches);
    const rater = new LineRater(this.rules, document, matches.terms.length);
    // A file has no more lines than units.
    const mayCut = count <= document.units.length;
    const ranksByRating = new Map<number, number[]>();
    let [rank, bestRating, bestAnchor] = [0, -Infinity, 0];
    for (; lines.next(); rank++) {
      const rating = rater.rate(lines, rank);
      if (rating > bestRating) [bestRating, bestAnchor] = [rating, lines.anchor];
      if (!mayCut) continue;
      const ranks = ranksByRating.get(rating);
      if (!ranks) ranksByRating.set(rating, [rank]);
      else if (ranks.length < count) ranks.push(rank);
    }
    if (rank <= count) return { lineCount: rank, bestAnchor };
    const best = [...ranksByRating].sort(([left], [right]) => right - left).flatMap(([, ranks]) => ranks);
    return { lineCount: rank, chosen: best.slice(0, count).sort((left, right) => left - right), bestAnchor };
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
  private termsSeen = 0;

  constructor(
    private readonly rules: Rules,
    document: Document,
    private readonly termCount: number,
  ) {
    const { units, headings } = document;
    const outline = (this.outline = getAffordableOutline(document));
    this.units = units;
    this.labels = new LabelRater(rules, units, headings.length > 0 ? headings : (outline?.symbols ?? []));
    this.lastRanks = rules.weights.map(() => -1);
    this.fits = rules.weights.map(() => 0);
  }

  /** A whole number. It moves `lines` past the matches that it rates. */
  rate(lines: MatchedLines, rank: number): number {
    const { carried, cursor, anchor } = lines;
    this.termsSeen = 0;
    let sum = carried ? this.addTerm(carried, rank) : 0;
    let bonus = 0;
    for (let rated = 1; lines.hasMatch; lines.skipMatch(), rated++) {
      sum += this.addTerm(cursor, rank);
      bonus = Math.max(bonus, this.labels.add(cursor));
      if (rated >= MAX_RATED_MATCHES && this.termsSeen === this.termCount) break;
    }
    const isImport = !this.rules.seeksImports && this.outline?.isInImport(anchor);
    return Math.round((sum + bonus) / RATING_STEP) - (isImport ? Number.MAX_SAFE_INTEGER : 0);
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

/** Sums the matches that lie in each label. They must come in order of their starts. */
class LabelRater {
  private index = 0;
  /** Of the current label: its letters, those of them that are matched, and where the last of those ends. */
  private letters = 0;
  private covered = 0;
  private coveredUntil = 0;
  private weight = 0;
  /** By term, the last label that had it. */
  private readonly lastIndexes: number[];

  constructor(
    private readonly rules: Rules,
    private readonly units: CodeUnits,
    private readonly labels: readonly Label[],
  ) {
    this.lastIndexes = rules.weights.map(() => -1);
  }

  /** Returns the bonus of the label that the match lies in, with its earlier matches; 0 if there is none. */
  add({ start, end, term }: Span): number {
    const { labels, units, rules } = this;
    for (; this.index < labels.length && labels[this.index].end <= start; this.index++)
      this.letters = this.covered = this.weight = 0;
    if (this.index === labels.length || labels[this.index].start >= end) return 0;
    const label = labels[this.index];
    this.letters ||= countLetters(units, label.start, label.end);
    const until = Math.min(end, label.end);
    this.covered += countLetters(units, Math.max(start, label.start, this.coveredUntil), until);
    this.coveredUntil = Math.max(this.coveredUntil, until);
    if (this.lastIndexes[term] !== this.index) this.weight += rules.weights[term];
    this.lastIndexes[term] = this.index;

    const worth = this.weight * (label.kind ? DEFINITION[label.kind] : 1);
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
