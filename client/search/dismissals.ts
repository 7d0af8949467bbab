import type { Hit, HitLine } from "../../shared/search";

/** Names each line by its text, so that the name holds while edits above it move the line. */
function computeLineKeys(lines: HitLine[]): string[] {
  const seen = new Map<string, number>();
  return lines.map(({ preview: { text } }) => {
    const repeats = seen.get(text) ?? 0;
    seen.set(text, repeats + 1);
    return `${repeats}:${text}`;
  });
}

export interface KeyedLine extends HitLine {
  key: string;
}

export interface VisibleHit extends Hit {
  lines: KeyedLine[];
}

/** The files and lines that the user has removed from one search's results. */
export class Dismissals {
  private readonly files = new Set<string>();
  private readonly lines = new Map<string, Set<string>>();

  add(uri: string, line?: KeyedLine): void {
    if (line) this.lines.set(uri, (this.lines.get(uri) ?? new Set<string>()).add(line.key));
    else this.files.add(uri);
  }

  /** A file goes with its last line. */
  apply(hits: Hit[]): VisibleHit[] {
    return hits.flatMap((hit) => {
      if (this.files.has(hit.uri)) return [];
      const keys = computeLineKeys(hit.lines);
      const lines = hit.lines
        .map((line, index) => ({ ...line, key: keys[index] }))
        .filter(({ key }) => !this.lines.get(hit.uri)?.has(key));
      const lineCount = hit.lineCount - (hit.lines.length - lines.length);
      return lineCount <= 0 && hit.lines.length > 0 ? [] : [{ ...hit, lines, lineCount }];
    });
  }
}
