import type { Hit, HitLine } from "../../shared/search";
import { groupByText } from "../search/dismissals";

/**
 * The ids of one search's rows. VS Code tracks selection and expansion by id, so a row keeps its id across refreshes.
 * They are numbers, because each is sent to the window several times.
 */
export class RowIds {
  private count = 0;
  private readonly named = new Map<string, string>();
  private readonly files = new Map<string, { hit: Hit; ids: Map<HitLine, string> }>();

  constructor(readonly searchId: number) {}

  forName(name: string): string {
    const id = this.named.get(name) ?? this.create();
    this.named.set(name, id);
    return id;
  }

  /** A line keeps its id while it keeps its text. Among lines of one text, it is known by its place, or its number. */
  forLines(hit: Hit): Map<HitLine, string> {
    const before = this.files.get(hit.uri);
    if (before?.hit === hit) return before.ids;
    const oldGroups = groupByText(before?.hit.lines ?? []);
    const ids = new Map<HitLine, string>();
    for (const [text, twins] of groupByText(hit.lines)) {
      const oldTwins = oldGroups.get(text) ?? [];
      const byNumber =
        oldTwins.length === twins.length ? undefined : new Map(oldTwins.map((old) => [old.line, old]));
      twins.forEach((line, ordinal) => {
        const old = byNumber ? byNumber.get(line.line) : oldTwins[ordinal];
        ids.set(line, (old && before?.ids.get(old)) ?? this.create());
      });
    }
    this.files.set(hit.uri, { hit, ids });
    return ids;
  }

  private create(): string {
    return `${this.searchId}.${this.count++}`;
  }
}
