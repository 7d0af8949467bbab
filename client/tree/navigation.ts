import type { TextDocumentShowOptions } from "vscode";
import { openTarget, toTarget } from "../editors/open-hit";
import { findBestMatchIndex } from "../search/best-match";
import type { SearchStore } from "../search/history";
import type { SearchSession } from "../search/session";
import type { WorkingSetTracker } from "../search/working-set";
import { showError } from "../workbench/notifications";
import type { ResultsTree } from "./results-tree";
import { findBestRow, isAside, type Row } from "./rows";

/** Longer than a held key takes to repeat, so that it does not open every file on its way. */
const PREVIEW_DELAY_MS = 50;
const PREVIEW = { preview: true, preserveFocus: true };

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
  private previewTimer?: NodeJS.Timeout;
  private visit = { isPassing: false };

  constructor(
    private readonly session: SearchSession,
    private readonly tree: ResultsTree,
    private readonly store: SearchStore,
    private readonly tracker: WorkingSetTracker,
  ) {}

  /** Shows a row that a click or an arrow key has selected. The focus stays in the tree. */
  preview(row: Row): void {
    const visit = (this.visit = { isPassing: false });
    clearTimeout(this.previewTimer);
    this.previewTimer = setTimeout(
      () => void this.open(row, PREVIEW, visit).catch(showError),
      PREVIEW_DELAY_MS,
    );
  }

  /** An arrow key calls this after it has selected its row. Passing over a file is not choosing it. */
  notePassing(): void {
    this.visit.isPassing = true;
  }

  async open(row: Row, options: TextDocumentShowOptions, visit = { isPassing: false }): Promise<void> {
    clearTimeout(this.previewTimer);
    if (row.kind === "moreFiles") return this.showMore();
    const best = findBestRow(row);
    if (best?.kind !== "line" && best?.kind !== "file") return;
    await this.openOccurrence(
      { row: best, matchIndex: best.kind === "line" ? findBestMatchIndex(best.line) : 0 },
      options,
    );
    // Only now, when the window has answered, is it sure that no word from an arrow key is on its way.
    if (!visit.isPassing) this.tracker.recordChoice(best.hit.uri);
  }

  /** Steps are queued, so that none is lost when the key repeats. */
  step(direction: 1 | -1): Promise<void> {
    const step = this.stepQueue.then(() => this.takeStep(direction));
    this.stepQueue = step.catch(() => undefined);
    return step;
  }

  private async takeStep(direction: 1 | -1): Promise<void> {
    clearTimeout(this.previewTimer);
    await this.session.waitForResults();
    let next = this.findNext(direction);
    if (next.mayPassUnloaded) {
      await this.session.waitForAll();
      if (next.isPastEnd && this.listStepRows().at(-1)?.kind === "moreFiles") await this.showMore();
      next = this.findNext(direction);
    }
    if (!next.occurrence) return;
    await this.tree.select(next.occurrence.row, { focus: false });
    await this.openOccurrence(next.occurrence, { preview: true });
  }

  /** Wraps around at the ends. */
  private findNext(direction: 1 | -1): {
    occurrence?: Occurrence;
    isPastEnd: boolean;
    mayPassUnloaded: boolean;
  } {
    const rows = this.listStepRows();
    const occurrences = listOccurrences(rows);
    const next = this.findCurrentIndex(rows, occurrences, direction) + direction;
    const occurrence = occurrences.at(next % occurrences.length);
    const isPastEnd = next === occurrences.length;
    // The first page has only a file's best lines.
    const lacksLines = [occurrence, occurrences[next - direction]].some(
      (near) => near && "hit" in near.row && near.row.hit.lines.length < near.row.hit.lineCount,
    );
    return { occurrence, isPastEnd, mayPassUnloaded: isPastEnd || next < 0 || lacksLines };
  }

  /** Loose hits beside better ones are stepped through only by a user who has selected one of them. */
  private listStepRows(): Row[] {
    const { rows, selected } = this.tree;
    const isAmongLoose = selected?.parent !== undefined && isAside(selected);
    const firstAside = rows.findIndex((row) => row.kind === "related" && row.isAside);
    if (firstAside < 0) return rows;
    return isAmongLoose ? rows.slice(firstAside) : rows.slice(0, firstAside);
  }

  /** The index in `occurrences` to step from. */
  private findCurrentIndex(rows: Row[], occurrences: Occurrence[], direction: 1 | -1): number {
    const { selected } = this.tree;
    const { last } = this;
    const lastIndex = occurrences.findIndex(
      ({ row, matchIndex }) => row.id === last?.row.id && matchIndex === last.matchIndex,
    );
    if (lastIndex >= 0 && (!selected || selected.id === this.selectedId)) return lastIndex;
    const before = selected ? listOccurrences(rows.slice(0, Math.max(0, rows.indexOf(selected)))).length : 0;
    const isOnOccurrence = selected !== undefined && listOccurrences([selected]).length > 0;
    return direction === 1 && !isOnOccurrence ? before - 1 : before;
  }

  private async showMore(): Promise<void> {
    this.session.results?.addPage();
    await this.session.reload();
  }

  private async openOccurrence(occurrence: Occurrence, options: TextDocumentShowOptions): Promise<void> {
    const { row, matchIndex } = occurrence;
    if (row.kind !== "line" && row.kind !== "file") return;
    this.last = occurrence;
    this.selectedId = this.tree.selected?.id;
    this.store.addToHistory(this.session.search);
    await openTarget(toTarget(row.hit, row.kind === "line" ? row.line : undefined, matchIndex), options);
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
