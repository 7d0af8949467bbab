import type { TextDocumentShowOptions } from "vscode";
import { openLocation, toLocation } from "../editors/open-hit";
import type { SearchStore } from "../search/history";
import type { SearchSession } from "../search/session";
import type { ResultsTree } from "./results-tree";
import { flatten, type Row } from "./rows";

interface Occurrence {
  row: Row;
  /** Which of its line's matches. */
  matchIndex: number;
}

/** Opens rows, and steps from match to match in the tree's order. */
export class Navigation {
  private last?: Occurrence;
  /** The tree's selection when `last` was opened. If it differs now, the user has moved on from there. */
  private selectedId?: string;
  private stepQueue = Promise.resolve();

  constructor(
    private readonly session: SearchSession,
    private readonly tree: ResultsTree,
    private readonly store: SearchStore,
  ) {}

  async open(row: Row, options: TextDocumentShowOptions): Promise<void> {
    if (row.kind === "moreFiles" || row.kind === "moreLines") return this.showMore(row);
    const occurrence = listOccurrences(flatten([row])).at(0);
    if (occurrence) await this.openOccurrence(occurrence, options);
  }

  /** A held key must not lose steps, so they queue. */
  step(direction: 1 | -1): Promise<void> {
    const step = this.stepQueue.then(() => this.takeStep(direction));
    this.stepQueue = step.catch(() => undefined);
    return step;
  }

  private async takeStep(direction: 1 | -1): Promise<void> {
    await this.session.waitForResults();
    const occurrence = await this.findNext(direction);
    if (!occurrence) return;
    await this.tree.select(occurrence.row, { focus: false });
    await this.openOccurrence(occurrence, { preview: true });
  }

  private async findNext(direction: 1 | -1): Promise<Occurrence | undefined> {
    const loadedRowIds = new Set<string>();
    for (;;) {
      const { rows } = this.tree;
      const occurrences = listOccurrences(rows);
      const next = this.findCurrentIndex(rows, occurrences, direction) + direction;
      const occurrence = occurrences.at(next % occurrences.length);
      // The lines on show are a file's best, so its next match may be among the others.
      const files = [occurrence, occurrences[next - direction]].map((near) => near && getRowUri(near.row));
      const moreRow = rows.find(
        (row) =>
          !loadedRowIds.has(row.id) &&
          (row.kind === "moreFiles"
            ? next === occurrences.length
            : row.kind === "moreLines" && files.includes(row.hit.uri)),
      );
      if (!moreRow) return occurrence;
      loadedRowIds.add(moreRow.id);
      await this.showMore(moreRow);
    }
  }

  /** The index in `occurrences` to step from. */
  private findCurrentIndex(rows: Row[], occurrences: Occurrence[], direction: 1 | -1): number {
    const { selected } = this.tree;
    const { last } = this;
    const lastIndex = occurrences.findIndex(
      ({ row, matchIndex }) => row.id === last?.row.id && matchIndex === last.matchIndex,
    );
    if (lastIndex >= 0 && (!selected || selected.id === this.selectedId)) return lastIndex;
    const before = selected ? listOccurrences(rows.slice(0, rows.indexOf(selected))).length : 0;
    const isOnOccurrence = selected !== undefined && listOccurrences([selected]).length > 0;
    return direction === 1 && !isOnOccurrence ? before - 1 : before;
  }

  private async showMore(row: Row): Promise<void> {
    const { results } = this.session;
    if (row.kind === "moreLines") results?.showAllLines(row.hit.uri);
    else results?.addPage();
    await this.session.reload();
  }

  private async openOccurrence(occurrence: Occurrence, options: TextDocumentShowOptions): Promise<void> {
    const { row, matchIndex } = occurrence;
    if (row.kind !== "line" && row.kind !== "file") return;
    this.last = occurrence;
    this.selectedId = this.tree.selected?.id;
    this.store.addToHistory(this.session.search);
    await openLocation(toLocation(row.hit, row.kind === "line" ? row.line : undefined, matchIndex), options);
  }
}

function listOccurrences(rows: Row[]): Occurrence[] {
  return rows.flatMap((row) => {
    if (row.kind === "file" && row.children.length === 0) return [{ row, matchIndex: 0 }];
    if (row.kind !== "line") return [];
    return Array.from({ length: Math.max(1, row.line.ranges.length) }, (_, matchIndex): Occurrence => ({
      row,
      matchIndex,
    }));
  });
}

function getRowUri(row: Row): string | undefined {
  return "hit" in row ? row.hit.uri : undefined;
}
