import type { TextDocumentShowOptions } from "vscode";
import { openLocation, toLocation } from "../editors/open-hit";
import { findBestMatchIndex } from "../search/best-match";
import type { SearchStore } from "../search/history";
import type { SearchSession } from "../search/session";
import type { WorkingSetTracker } from "../search/working-set";
import type { ResultsTree } from "./results-tree";
import { findBestRow, type Row } from "./rows";

/** Where Next Hit and Previous Hit can land: one match on a line, or a file with no lines. */
interface Occurrence {
  row: Row;
  matchIndex: number;
}

/** Opens rows, and steps from match to match in the tree's order. */
export class Navigation {
  private last?: Occurrence;
  /** The tree's selection when `last` was opened. If it has changed since, stepping continues from the selection. */
  private selectedId?: string;
  private stepQueue = Promise.resolve();

  constructor(
    private readonly session: SearchSession,
    private readonly tree: ResultsTree,
    private readonly store: SearchStore,
    private readonly tracker: WorkingSetTracker,
  ) {}

  async open(row: Row, options: TextDocumentShowOptions): Promise<void> {
    if (row.kind === "moreFiles" || row.kind === "moreLines") return this.showMore(row);
    const best = findBestRow(row);
    if (best?.kind !== "line" && best?.kind !== "file") return;
    this.tracker.recordChoice(best.hit.uri);
    await this.openOccurrence(
      { row: best, matchIndex: best.kind === "line" ? findBestMatchIndex(best.line) : 0 },
      options,
    );
  }

  /** Steps are queued, so that none is lost when the key repeats. */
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

  /** Wraps around at the ends. First loads any further lines or files that the step would otherwise skip. */
  private async findNext(direction: 1 | -1): Promise<Occurrence | undefined> {
    const loadedRowIds = new Set<string>();
    for (;;) {
      const { rows } = this.tree;
      const occurrences = listOccurrences(rows);
      const next = this.findCurrentIndex(rows, occurrences, direction) + direction;
      const occurrence = occurrences.at(next % occurrences.length);
      // The tree shows only a file's best lines, so its next match may be on a line that is not loaded yet.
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
