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
import { createMatchDecoration, matchRanges } from "../editors/marks";
import { rangeOf, readableDocument, targetOf } from "../editors/open-hit";
import { openTab, refocusEditor, uriOfTab } from "../editors/tabs";
import { identityOf, isSameUri } from "../uri-identity";
import { setContext } from "../workbench";

/** Long enough that typing and a held arrow key do not open every file on the way. */
const DELAY_MILLISECONDS = 100;

/**
 * Shows hits in the active group while the palette is open, and then puts the group back as it was. A file is read
 * first, unseen, and shown only if it is still wanted. So nothing here waits for a slow file, and none appears late.
 */
export class HitPreview {
  private readonly column = window.tabGroups.activeTabGroup.viewColumn;
  private readonly tabsBefore = window.tabGroups.activeTabGroup.tabs.map((tab) => ({
    uri: uriOfTab(tab),
    label: tab.label,
    isActive: tab.isActive,
    isPreview: tab.isPreview,
  }));
  /** The identities of the files that have been shown, or asked to be. */
  private readonly previewed = new Set<string>();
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
        this.clicked = textEditor.document.uri;
    }),
  );
  /** The editor on show, and what it showed before it was scrolled. Selections are never moved. */
  private scrolled?: { editor: TextEditor; from?: Range };
  private clicked?: Uri;
  /** Stands for the one preview that is wanted. */
  private timer?: NodeJS.Timeout;
  private showing: Promise<unknown> = Promise.resolve();

  show(hit: Hit, line?: HitLine): void {
    this.cancel();
    const timer = setTimeout(() => {
      // A file that cannot be opened says so when it is accepted.
      this.open(hit, line, () => this.timer === timer).catch(() => undefined);
    }, DELAY_MILLISECONDS);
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
    this.scrollBackUnless(uri);
  }

  /** Closes the tabs that were opened for previews, except that of `kept`. */
  async closeTabs(kept?: Uri | string): Promise<void> {
    const opened = this.tabs().filter((tab) => {
      const uri = uriOfTab(tab);
      const isOurs = uri && this.previewed.has(identityOf(uri)) && !this.tabBefore(uri);
      return isOurs && !isSameUri(uri, kept) && !tab.isDirty;
    });
    if (opened.length > 0) await window.tabGroups.close(opened, true);
  }

  /** Stops previewing, and brings back the tab that was in front, unless the user has clicked on another. */
  async restore({ refocuses }: { refocuses: boolean }): Promise<void> {
    const { clicked } = this;
    this.stopFor(clicked);
    await this.showing;
    const front = uriOfTab(this.tabs().find(({ isActive }) => isActive));
    const hasMovedOn = clicked ?? !(front && this.previewed.has(identityOf(front)));
    if (!hasMovedOn && !this.isNextInLine()) await this.reactivateTab();
    await this.closeTabs(clicked);
    if (refocuses && !hasMovedOn && window.tabGroups.activeTabGroup.viewColumn === this.column)
      await refocusEditor();
  }

  private async reactivateTab(): Promise<void> {
    const before = this.tabsBefore.find(({ isActive }) => isActive);
    if (before?.uri) {
      await openTab(before.uri, { viewColumn: this.column, preview: before.isPreview, preserveFocus: true });
      return;
    }
    const index = this.tabs().findIndex(({ label }) => label === before?.label);
    if (index >= 0) await commands.executeCommand("workbench.action.openEditorAtIndex", index);
  }

  private async open(hit: Hit, line: HitLine | undefined, isWanted: () => boolean): Promise<void> {
    const document = await readableDocument(hit);
    if (!isWanted()) return;
    const { uri } = document;
    const before = this.tabBefore(uri);
    this.scrollBackUnless(uri);
    this.previewed.add(identityOf(uri));
    setContext("xun.paletteOwnsTab", false);
    // A group has one preview tab, and the user's must not be replaced.
    const preview = before?.isPreview ?? !this.tabsBefore.some(({ isPreview }) => isPreview);
    const showing = window.showTextDocument(document, {
      viewColumn: this.column,
      preview,
      preserveFocus: true,
    });
    this.showing = Promise.allSettled([showing]);
    const editor = await showing;
    if (!isWanted()) return;
    setContext("xun.paletteOwnsTab", !before && !document.isDirty && this.isNextInLine());
    this.scrolled ??= { editor, from: editor.visibleRanges.at(0) };
    const range = rangeOf(targetOf(hit, line));
    editor.revealRange(range, TextEditorRevealType.InCenter);
    editor.setDecorations(this.matchDecoration, matchRanges(hit.lines));
    editor.setDecorations(this.lineDecoration, line ? [range] : []);
    await this.closeTabs(uri);
  }

  /** Whether closing the previews uncovers the tab that was in front. */
  private isNextInLine(): boolean {
    return !this.tabsBefore.some(
      ({ uri, isActive }) => uri && !isActive && this.previewed.has(identityOf(uri)),
    );
  }

  private scrollBackUnless(uri: Uri | string | undefined): void {
    if (!this.scrolled || isSameUri(this.scrolled.editor.document.uri, uri)) return;
    const { editor, from } = this.scrolled;
    if (from && window.visibleTextEditors.includes(editor))
      editor.revealRange(from, TextEditorRevealType.InCenter);
    this.scrolled = undefined;
  }

  private tabBefore(uri: Uri): (typeof this.tabsBefore)[number] | undefined {
    return this.tabsBefore.find((before) => isSameUri(before.uri, uri));
  }

  private tabs(): readonly Tab[] {
    return window.tabGroups.all.find(({ viewColumn }) => viewColumn === this.column)?.tabs ?? [];
  }
}
