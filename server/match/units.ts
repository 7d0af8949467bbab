// Applies a document's structure to spans, for `heading:`, `same:line` and `same:section`.
import { LineIndex } from "../documents/lines";
import type { FileText } from "./file-text";
import type { Span } from "./spans";

/** Keeps the spans (sorted by start) that lie in a heading's title. */
export function filterToHeadings(file: FileText, spans: Span[]): Span[] {
  const headings = spans.length > 0 ? file.document.headings : [];
  let next = 0;
  return spans.filter(({ start, end }) => {
    while (next < headings.length && headings[next].end <= start) next++;
    return next < headings.length && headings[next].start <= start && end <= headings[next].end;
  });
}

/** Groups spans (sorted by start) by line, or by the nearest heading above them. */
export function groupByUnit(file: FileText, spans: Span[], unit: "line" | "section"): Span[][] {
  const lines = new LineIndex(file.text);
  const headings = unit === "section" ? file.document.headings : [];
  const groups: Span[][] = [];
  let section = 0;
  let current = -1;
  for (const span of spans) {
    while (section < headings.length && headings[section].sectionStart <= span.start) section++;
    const number = unit === "line" ? lines.lineAt(span.start) : section;
    if (number !== current) groups.push([]);
    current = number;
    groups[groups.length - 1].push(span);
  }
  return groups;
}
