import type { TextDocumentShowOptions } from "vscode";
import { openTarget, targetOf } from "../editors/open-hit";
import type { SearchMemory } from "../search/memory";
import type { SearchSession } from "../search/session";
import type { ResultsTree } from "./results-tree";
import { flatten, type Row } from "./rows";

interface Stop {
  row: Row;
  /** Which of its line's matches. */
  match: number;
}

/** Opens rows, and steps from match to match in the tree's order. */
export class Navigation {
  private last?: Stop;
  /** The tree's selection when `last` was opened. If it differs now, the user has moved on from there. */
  private selectedId?: string;
  private stepping = Promise.resolve();

  constructor(
    private readonly session: SearchSession,
    private readonly tree: ResultsTree,
    private readonly memory: SearchMemory,
  ) {}

  async open(row: Row, options: TextDocumentShowOptions): Promise<void> {
    if (row.kind === "moreFiles" || row.kind === "moreLines") return this.showMore(row);
    const stop = stopsIn(flatten([row])).at(0);
    if (stop) await this.visit(stop, options);
  }

  /** A held key must not lose steps, so they queue. */
  step(direction: 1 | -1): Promise<void> {
    const step = this.stepping.then(() => this.takeStep(direction));
    this.stepping = step.catch(() => undefined);
    return step;
  }

  private async takeStep(direction: 1 | -1): Promise<void> {
    await this.session.settled();
    const stop = await this.neighbour(direction);
    if (!stop) return;
    await this.tree.select(stop.row, { focus: false });
    await this.visit(stop, { preview: true });
  }

  private async neighbour(direction: 1 | -1): Promise<Stop | undefined> {
    const unfolded = new Set<string>();
    for (;;) {
      const { rows } = this.tree;
      const stops = stopsIn(rows);
      const next = this.position(rows, stops, direction) + direction;
      const stop = stops.at(next % stops.length);
      // The lines on show are a file's best, so its next match may be among the others.
      const files = [stop, stops[next - direction]].map((near) => near && uriOf(near.row));
      const more = rows.find(
        (row) =>
          !unfolded.has(row.id) &&
          (row.kind === "moreFiles"
            ? next === stops.length
            : row.kind === "moreLines" && files.includes(row.hit.uri)),
      );
      if (!more) return stop;
      unfolded.add(more.id);
      await this.showMore(more);
    }
  }

  /** The index in `stops` to step from. */
  private position(rows: Row[], stops: Stop[], direction: 1 | -1): number {
    const { selected } = this.tree;
    const { last } = this;
    const lastAt = stops.findIndex(({ row, match }) => row.id === last?.row.id && match === last.match);
    if (lastAt >= 0 && (!selected || selected.id === this.selectedId)) return lastAt;
    const before = selected ? stopsIn(rows.slice(0, rows.indexOf(selected))).length : 0;
    const isOnStop = selected !== undefined && stopsIn([selected]).length > 0;
    return direction === 1 && !isOnStop ? before - 1 : before;
  }

  private async showMore(row: Row): Promise<void> {
    const { results } = this.session;
    if (row.kind === "moreLines") results?.unfold(row.hit.uri);
    else results?.addPage();
    await this.session.reload();
  }

  private async visit(stop: Stop, options: TextDocumentShowOptions): Promise<void> {
    const { row, match } = stop;
    if (row.kind !== "line" && row.kind !== "file") return;
    this.last = stop;
    this.selectedId = this.tree.selected?.id;
    this.memory.remember(this.session.search);
    await openTarget(targetOf(row.hit, row.kind === "line" ? row.line : undefined, match), options);
  }
}

function stopsIn(rows: Row[]): Stop[] {
  return rows.flatMap((row) => {
    if (row.kind === "file" && row.children.length === 0) return [{ row, match: 0 }];
    if (row.kind !== "line") return [];
    return Array.from({ length: Math.max(1, row.line.ranges.length) }, (_, match): Stop => ({ row, match }));
  });
}

function uriOf(row: Row): string | undefined {
  return "hit" in row ? row.hit.uri : undefined;
}
