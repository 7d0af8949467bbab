// Applies a document's structure within the walk, for `heading:`, `same:line` and `same:section`.
import type { Document } from "../documents/document";
import { findLineEnd, findLineStart, skipLineBreak } from "../documents/lines";
import { findPartitionPoint } from "../platform/partition-point";
import { type Cursor, type Matches, skipTo, stepOver } from "./cursors";
import { type Extent, type Finder, NO_MATCH } from "./finder";

/** Keeps the matches that lie in a heading's title. */
export function keepInHeadings(find: Finder, document: Document): Finder {
  return (from, found) => {
    for (let at = from; at <= document.units.length && find(at, found);) {
      const { headings } = document;
      const { start, end } = found;
      const heading = headings.at(findPartitionPoint(headings, (heading) => heading.end <= start));
      if (!heading) return false;
      if (heading.start <= start && end <= heading.end) return true;
      at = Math.max(heading.start, stepOver(document.units, start));
    }
    return false;
  };
}

type Unit = "line" | "section";

/** The line, or the section under one heading, around an offset. The last ends past the end of the text. */
function findUnit(document: Document, unit: Unit, offset: number): Extent {
  const { units } = document;
  if (unit === "line")
    return { start: findLineStart(units, offset), end: skipLineBreak(units, findLineEnd(units, offset)) };
  const { headings } = document;
  const next = findPartitionPoint(headings, ({ sectionStart }) => sectionStart <= offset);
  return {
    start: next === 0 ? 0 : headings[next - 1].sectionStart,
    end: headings.at(next)?.sectionStart ?? units.length + 1,
  };
}

/** A query's boolean logic, given which of its terms are present. */
type Condition = (has: (term: number) => boolean) => boolean;

/** Tests a condition on units, which must come in file order. `terms` has the matches of each, excluded ones too. */
class UnitTester {
  private readonly cursors: (Cursor | undefined)[] = [];

  constructor(
    private readonly terms: (term: number) => Matches,
    private readonly condition: Condition,
  ) {}

  holds({ start, end }: Extent): boolean {
    return this.condition((term) => {
      const cursor = (this.cursors[term] ??= this.terms(term).walk());
      skipTo(cursor, start);
      return cursor.start < end;
    });
  }
}

/**
 * Keeps the matches of the units in which the condition holds. Undefined if it holds in none. It may hold in a unit
 * that has no match, where a filter or an exclusion is one of the alternatives.
 */
export function keepSameUnit(
  document: Document,
  unit: Unit,
  wanted: Matches,
  terms: (term: number) => Matches,
  condition: Condition,
): Matches | undefined {
  const walk = (): Cursor =>
    new UnitCursor(
      wanted.walk(),
      (offset) => findUnit(document, unit, offset),
      new UnitTester(terms, condition),
    );
  if (walk().start !== NO_MATCH) return { terms: wanted.terms, walk };
  if (!condition(() => false)) return undefined;
  const tester = new UnitTester(terms, condition);
  for (let offset = 0; offset === 0 || offset < document.units.length;) {
    const extent = findUnit(document, unit, offset);
    if (tester.holds(extent)) return { terms: [], walk };
    offset = extent.end;
  }
  return undefined;
}

class UnitCursor implements Cursor {
  start = NO_MATCH;
  end = NO_MATCH;
  term = -1;
  private acceptedUntil = 0;

  constructor(
    private readonly wanted: Cursor,
    private readonly findUnitAt: (offset: number) => Extent,
    private readonly tester: UnitTester,
  ) {
    this.advance();
  }

  advance(): boolean {
    const { wanted } = this;
    while (wanted.start !== NO_MATCH && wanted.start >= this.acceptedUntil) {
      const unit = this.findUnitAt(wanted.start);
      if (this.tester.holds(unit)) this.acceptedUntil = unit.end;
      else skipTo(wanted, unit.end);
    }
    this.start = wanted.start;
    this.end = wanted.end;
    this.term = wanted.term;
    wanted.advance();
    return this.start !== NO_MATCH;
  }
}
