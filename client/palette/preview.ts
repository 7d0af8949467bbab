import {
  commands,
  Disposable,
  type NotebookEditor,
  NotebookEditorRevealType,
  type NotebookRange,
  Range,
  type Tab,
  TabInputText,
  type TextDocumentShowOptions,
  type TextEditor,
  TextEditorRevealType,
  TextEditorSelectionChangeKind,
  ThemeColor,
  Uri,
  window,
} from "vscode";
import type { Hit, HitLine } from "../../shared/search";
import { refocusEditor } from "../editors/active-editor";
import { createMatchDecoration, toCellRanges, toMatchRanges } from "../editors/highlights";
import {
  findCellMatch,
  getTabUri,
  type HitTarget,
  loadDocument,
  openTarget,
  openTab,
  toTarget,
  toNotebookTabUri,
  toRange,
} from "../editors/open-hit";
import {
  type CellMatch,
  findCellMatches,
  findNotebook,
  mayOpenAsNotebook,
  showCell,
} from "../notebooks/notebook-editor";
import { setContext } from "../workbench/commands";
import { getComparisonKey, isSameUri } from "../workbench/uri";
import { Excerpt, ExcerptDocuments } from "./excerpt";

/** Debounce, so that typing or holding an arrow key does not open every file on the way. */
const PREVIEW_DELAY_MS = 100;

/**
 * Previews hits in the active editor group while the palette is open, and restores the group afterwards. A file is
 * loaded in the background and shown only if it is still wanted, so a slow file neither blocks the palette nor
 * appears after it has closed.
 */
export class HitPreview {
  private readonly column = window.tabGroups.activeTabGroup.viewColumn;
  private readonly originalTabs = window.tabGroups.activeTabGroup.tabs.map((tab) => ({
    uri: getTabUri(tab),
    isText: tab.input instanceof TabInputText,
    label: tab.label,
    isActive: tab.isActive,
    isPreview: tab.isPreview,
  }));
  /** Comparison keys of the files that have been previewed, or are about to appear. */
  private readonly previewedKeys = new Set<string>();
  private readonly matchDecoration = createMatchDecoration();
  private readonly lineDecoration = window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: new ThemeColor("editor.rangeHighlightBackground"),
  });
  private readonly excerpts = new ExcerptDocuments();
  private readonly subscriptions = Disposable.from(
    this.excerpts,
    this.matchDecoration,
    this.lineDecoration,
    window.onDidChangeTextEditorSelection(({ kind, textEditor }) => {
      if (kind !== TextEditorSelectionChangeKind.Mouse) return;
      const notebook = findNotebook(textEditor.document);
      if (!notebook && textEditor.viewColumn !== this.column) return;
      this.clickedUri = notebook ? toNotebookTabUri(notebook.uri) : textEditor.document.uri;
      this.clickedInExcerpt = this.excerpts.find(this.clickedUri)?.locate(textEditor.selection.active);
    }),
    // A cell gets its editor only as it scrolls into view.
    window.onDidChangeVisibleTextEditors(() => this.highlightCells()),
  );
  /** The previewed editor and its visible range before the preview scrolled it. Previews never move the selection. */
  private scrolled?: { editor: TextEditor; originalRange?: Range; shownRange?: Range };
  /** The notebook that was in sight when the palette opened. A preview of it moves its selection too. */
  private readonly originalNotebook = captureNotebook(window.activeNotebookEditor);
  private cellMatches: CellMatch[] = [];
  private clickedUri?: Uri;
  private clickedInExcerpt?: HitTarget;
  /** Also identifies the current preview: one that was started by another timer is out of date. */
  private timer?: NodeJS.Timeout;
  private showing: Promise<unknown> = Promise.resolve();

  /** The palette may hide the first `coveredRows` of the editor. */
  show(hit: Hit, line: HitLine | undefined, coveredRows: number): void {
    this.cancel();
    const timer = setTimeout(() => {
      // Errors are ignored here. The user sees them on accepting the hit.
      this.open(hit, line, coveredRows, () => this.timer === timer).catch(() => undefined);
    }, PREVIEW_DELAY_MS);
    this.timer = timer;
  }

  /** Cancels a preview that has not appeared yet. */
  cancel(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  /** Stops previewing because a hit in `uri` was accepted. With the palette gone, its line belongs in the middle. */
  stopForHit(uri: Uri): void {
    this.stopFor(uri);
    const { editor, shownRange } = this.scrolled ?? {};
    if (editor && shownRange && window.visibleTextEditors.includes(editor))
      editor.revealRange(shownRange, TextEditorRevealType.InCenter);
  }

  /** Closes the tabs that previews opened, except the one for `kept`. */
  async closeTabs(kept?: Uri): Promise<void> {
    const opened = this.getTabs().filter((tab) => {
      const uri = getTabUri(tab);
      const isOpenedByPreview =
        uri && this.previewedKeys.has(getComparisonKey(uri)) && !this.findOriginalTab(uri);
      return isOpenedByPreview && !isSameUri(uri, kept) && !tab.isDirty;
    });
    if (opened.length > 0) await window.tabGroups.close(opened, true);
  }

  /** Stops previewing and reactivates the original tab, unless the user has clicked into another. */
  async restore({ refocus }: { refocus: boolean }): Promise<void> {
    const { clickedUri, clickedInExcerpt } = this;
    this.stopFor(clickedUri);
    await this.showing;
    if (clickedInExcerpt) {
      return this.closeTabs(await openTarget(clickedInExcerpt, { viewColumn: this.column, preview: false }));
    }
    const activeUri = getTabUri(this.getTabs().find(({ isActive }) => isActive));
    const hasUserMovedOn = clickedUri ?? !(activeUri && this.previewedKeys.has(getComparisonKey(activeUri)));
    if (!hasUserMovedOn && !this.closingRevealsOriginalTab()) await this.activateOriginalTab();
    await this.closeTabs(clickedUri);
    if (!hasUserMovedOn) this.restoreNotebook();
    if (refocus && !hasUserMovedOn && window.tabGroups.activeTabGroup.viewColumn === this.column)
      await refocusEditor();
  }

  /** Stops previewing. `uri` is a file that stays open, so its scroll position is kept. */
  private stopFor(uri?: Uri): void {
    this.cancel();
    this.subscriptions.dispose();
    setContext("xun.paletteOwnsTab", false);
    this.restoreScrollUnless(uri);
  }

  private async activateOriginalTab(): Promise<void> {
    const original = this.originalTabs.find(({ isActive }) => isActive);
    if (original?.isText && original.uri) {
      await openTab(original.uri, {
        viewColumn: this.column,
        preview: original.isPreview,
        preserveFocus: true,
      });
      return;
    }
    const index = this.getTabs().findIndex(({ label }) => label === original?.label);
    if (index >= 0) await commands.executeCommand("workbench.action.openEditorAtIndex", index);
  }

  private async open(
    hit: Hit,
    line: HitLine | undefined,
    coveredRows: number,
    isWanted: () => boolean,
  ): Promise<void> {
    const match = mayOpenAsNotebook(Uri.parse(hit.uri)) && (await findCellMatch(toTarget(hit, line)));
    if (match) return this.openCell(hit, match, isWanted);
    const file = await loadDocument(toTarget(hit, line));
    if (!isWanted()) return;
    // The file can have become shorter since the search.
    const inFile = file.validateRange(toRange(toTarget(hit, line)));
    const lowering = line ? coveredRows - inFile.start.line : 0;
    const excerpt = lowering > 0 ? new Excerpt(hit, file, lowering) : undefined;
    const place = (ranges: Range[]): Range[] => excerpt?.placeRanges(ranges) ?? ranges;
    const document = excerpt ? await this.excerpts.open(excerpt, file.uri) : file;
    if (!isWanted()) return;
    const { uri } = document;
    const editor = await this.showTab(uri, (options) => window.showTextDocument(document, options));
    if (!isWanted()) return;
    this.claimTab(uri, document);
    this.scrolled ??= { editor, originalRange: editor.visibleRanges.at(0) };
    const [range] = place([inFile]);
    this.scrolled.shownRange = range;
    revealLow(editor, range);
    editor.setDecorations(this.matchDecoration, place(toMatchRanges(hit.lines, file.uri)));
    editor.setDecorations(this.lineDecoration, line ? [range] : []);
    await this.closeTabs(uri);
  }

  private async openCell(hit: Hit, { cell }: CellMatch, isWanted: () => boolean): Promise<void> {
    const { notebook } = cell;
    const matches = await findCellMatches(notebook.uri, hit.lines);
    if (!isWanted()) return;
    const uri = toNotebookTabUri(notebook.uri);
    const editor = await this.showTab(uri, (options) => showCell(cell, options));
    if (!isWanted()) return;
    this.claimTab(uri, notebook);
    editor.revealRange(editor.selection, NotebookEditorRevealType.InCenter);
    this.cellMatches = matches;
    this.highlightCells();
    await this.closeTabs(uri);
  }

  private showTab<Editor>(
    uri: Uri,
    show: (options: TextDocumentShowOptions) => Thenable<Editor>,
  ): Thenable<Editor> {
    this.restoreScrollUnless(uri);
    this.previewedKeys.add(getComparisonKey(uri));
    setContext("xun.paletteOwnsTab", false);
    // A group has only one preview tab. If the user has one, open a regular tab so as not to replace it.
    const preview =
      this.findOriginalTab(uri)?.isPreview ?? !this.originalTabs.some(({ isPreview }) => isPreview);
    const showing = show({ viewColumn: this.column, preview, preserveFocus: true });
    this.showing = Promise.allSettled([showing]);
    return showing;
  }

  /** While the palette owns a tab, the Escape keybinding closes that itself, without the extension host. */
  private claimTab(uri: Uri, { isDirty }: { isDirty: boolean }): void {
    setContext(
      "xun.paletteOwnsTab",
      !this.findOriginalTab(uri) && !isDirty && this.closingRevealsOriginalTab(),
    );
  }

  private highlightCells(): void {
    for (const editor of window.visibleTextEditors.filter(({ document }) => findNotebook(document)))
      editor.setDecorations(this.matchDecoration, toCellRanges(this.cellMatches, editor));
  }

  private restoreNotebook(): void {
    const editor = window.activeNotebookEditor;
    const { uri, selections = [], visible } = this.originalNotebook ?? {};
    if (!editor || !uri || !isSameUri(editor.notebook.uri, uri)) return;
    if (!this.previewedKeys.has(getComparisonKey(toNotebookTabUri(uri)))) return;
    editor.selections = selections;
    if (visible) editor.revealRange(visible, NotebookEditorRevealType.AtTop);
  }

  /**
   * False once a preview has activated another of the user's tabs: closing the previews no longer reveals the
   * original.
   */
  private closingRevealsOriginalTab(): boolean {
    return !this.originalTabs.some(
      ({ uri, isActive }) => uri && !isActive && this.previewedKeys.has(getComparisonKey(uri)),
    );
  }

  private restoreScrollUnless(uri: Uri | undefined): void {
    if (!this.scrolled || isSameUri(this.scrolled.editor.document.uri, uri)) return;
    const { editor, originalRange } = this.scrolled;
    if (originalRange && window.visibleTextEditors.includes(editor))
      editor.revealRange(originalRange, TextEditorRevealType.InCenter);
    this.scrolled = undefined;
  }

  private findOriginalTab(uri: Uri): (typeof this.originalTabs)[number] | undefined {
    return this.originalTabs.find((original) => isSameUri(original.uri, uri));
  }

  private getTabs(): readonly Tab[] {
    return window.tabGroups.all.find(({ viewColumn }) => viewColumn === this.column)?.tabs ?? [];
  }
}

function captureNotebook(
  editor: NotebookEditor | undefined,
): { uri: Uri; selections: readonly NotebookRange[]; visible?: NotebookRange } | undefined {
  return (
    editor && { uri: editor.notebook.uri, selections: editor.selections, visible: editor.visibleRanges.at(0) }
  );
}

/**
 * Scrolls `range` as far down the editor as it goes, since the palette covers up to the upper half of the window.
 * There is no such reveal type, but the default one scrolls no further than it must, here from the top of the file.
 */
function revealLow(editor: TextEditor, range: Range): void {
  editor.revealRange(new Range(0, 0, 0, 0), TextEditorRevealType.AtTop);
  editor.revealRange(range, TextEditorRevealType.Default);
}
