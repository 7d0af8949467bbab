import {
  commands,
  Disposable,
  type Range,
  type Tab,
  type TextEditor,
  TextEditorRevealType,
  TextEditorSelectionChangeKind,
  ThemeColor,
  type Uri,
  window,
} from "vscode";
import type { Hit, HitLine } from "../../shared/search";
import { refocusEditor } from "../editors/active-editor";
import { createMatchDecoration, toMatchRanges } from "../editors/highlights";
import { getTabUri, loadDocument, openTab, toLocation, toRange } from "../editors/open-hit";
import { setContext } from "../workbench/commands";
import { getComparisonKey, isSameUri } from "../workbench/uri";

/** Long enough that typing and a held arrow key do not open every file on the way. */
const PREVIEW_DELAY_MS = 100;

/**
 * Shows hits in the active group while the palette is open, and then puts the group back as it was. A file is read
 * first, unseen, and shown only if it is still wanted. So nothing here waits for a slow file, and none appears late.
 */
export class HitPreview {
  private readonly column = window.tabGroups.activeTabGroup.viewColumn;
  private readonly originalTabs = window.tabGroups.activeTabGroup.tabs.map((tab) => ({
    uri: getTabUri(tab),
    label: tab.label,
    isActive: tab.isActive,
    isPreview: tab.isPreview,
  }));
  /** The identities of the files that have been shown, or asked to be. */
  private readonly previewedKeys = new Set<string>();
  private readonly matchDecoration = createMatchDecoration();
  private readonly lineDecoration = window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: new ThemeColor("editor.rangeHighlightBackground"),
  });
  private readonly subscriptions = Disposable.from(
    this.matchDecoration,
    this.lineDecoration,
    window.onDidChangeTextEditorSelection(({ kind, textEditor }) => {
      if (kind === TextEditorSelectionChangeKind.Mouse && textEditor.viewColumn === this.column)
        this.clickedUri = textEditor.document.uri;
    }),
  );
  /** The editor on show, and what it showed before it was scrolled. Selections are never moved. */
  private scrolled?: { editor: TextEditor; originalRange?: Range };
  private clickedUri?: Uri;
  /** Stands for the one preview that is wanted. */
  private timer?: NodeJS.Timeout;
  private showing: Promise<unknown> = Promise.resolve();

  show(hit: Hit, line?: HitLine): void {
    this.cancel();
    const timer = setTimeout(() => {
      // A file that cannot be opened says so when it is accepted.
      this.open(hit, line, () => this.timer === timer).catch(() => undefined);
    }, PREVIEW_DELAY_MS);
    this.timer = timer;
  }

  /** Drops a preview that has not appeared yet. */
  cancel(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  /** Stops previewing, since `uri` is about to be opened for good. */
  stopFor(uri?: Uri | string): void {
    this.cancel();
    this.subscriptions.dispose();
    setContext("xun.paletteOwnsTab", false);
    this.restoreScrollUnless(uri);
  }

  /** Closes the tabs that were opened for previews, except that of `kept`. */
  async closeTabs(kept?: Uri | string): Promise<void> {
    const opened = this.getTabs().filter((tab) => {
      const uri = getTabUri(tab);
      const isOpenedByPreview =
        uri && this.previewedKeys.has(getComparisonKey(uri)) && !this.findOriginalTab(uri);
      return isOpenedByPreview && !isSameUri(uri, kept) && !tab.isDirty;
    });
    if (opened.length > 0) await window.tabGroups.close(opened, true);
  }

  /** Stops previewing, and brings back the tab that was in front, unless the user has clicked on another. */
  async restore({ refocus }: { refocus: boolean }): Promise<void> {
    const { clickedUri } = this;
    this.stopFor(clickedUri);
    await this.showing;
    const activeUri = getTabUri(this.getTabs().find(({ isActive }) => isActive));
    const hasUserMovedOn = clickedUri ?? !(activeUri && this.previewedKeys.has(getComparisonKey(activeUri)));
    if (!hasUserMovedOn && !this.closingRevealsOriginalTab()) await this.activateOriginalTab();
    await this.closeTabs(clickedUri);
    if (refocus && !hasUserMovedOn && window.tabGroups.activeTabGroup.viewColumn === this.column)
      await refocusEditor();
  }

  private async activateOriginalTab(): Promise<void> {
    const original = this.originalTabs.find(({ isActive }) => isActive);
    if (original?.uri) {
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

  private async open(hit: Hit, line: HitLine | undefined, isWanted: () => boolean): Promise<void> {
    const document = await loadDocument(hit);
    if (!isWanted()) return;
    const { uri } = document;
    const original = this.findOriginalTab(uri);
    this.restoreScrollUnless(uri);
    this.previewedKeys.add(getComparisonKey(uri));
    setContext("xun.paletteOwnsTab", false);
    // A group has one preview tab, and the user's must not be replaced.
    const preview = original?.isPreview ?? !this.originalTabs.some(({ isPreview }) => isPreview);
    const showing = window.showTextDocument(document, {
      viewColumn: this.column,
      preview,
      preserveFocus: true,
    });
    this.showing = Promise.allSettled([showing]);
    const editor = await showing;
    if (!isWanted()) return;
    setContext("xun.paletteOwnsTab", !original && !document.isDirty && this.closingRevealsOriginalTab());
    this.scrolled ??= { editor, originalRange: editor.visibleRanges.at(0) };
    const range = toRange(toLocation(hit, line));
    editor.revealRange(range, TextEditorRevealType.InCenter);
    editor.setDecorations(this.matchDecoration, toMatchRanges(hit.lines));
    editor.setDecorations(this.lineDecoration, line ? [range] : []);
    await this.closeTabs(uri);
  }

  /** Whether closing the previews uncovers the tab that was in front. */
  private closingRevealsOriginalTab(): boolean {
    return !this.originalTabs.some(
      ({ uri, isActive }) => uri && !isActive && this.previewedKeys.has(getComparisonKey(uri)),
    );
  }

  private restoreScrollUnless(uri: Uri | string | undefined): void {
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
