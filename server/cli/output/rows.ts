import type { Hit, HitLine, Preview } from "../../../shared/search";

export interface Row {
  /** From 1, as people count. */
  number: number;
  preview: Preview;
  matching: boolean;
  headings?: HitLine["headings"];
}

/** A hit's matching and context lines in file order, each once where their contexts overlap. */
export function rowsOf(hit: Hit): Row[] {
  const rows = new Map<number, Row>();
  for (const { line, preview, headings, before = [], after = [] } of hit.lines) {
    rows.set(line, { number: line + 1, preview, matching: true, headings });
    for (const { line, text } of [...before, ...after]) {
      if (!rows.has(line))
        rows.set(line, { number: line + 1, preview: { text, ranges: [] }, matching: false });
    }
  }
  return [...rows.values()].sort((a, b) => a.number - b.number);
}
