import {
  commands,
  type Range,
  type Tab,
  TabInputText,
  type TextEditor,
  TextEditorRevealType,
  ThemeColor,
  window,
} from "vscode";
import type { Hit, HitLine } from "../../shared/search";
import { createMatchDecoration, matchRanges } from "../editors/marks";
import { rangeOf, readableDocument, targetOf } from "../editors/open-hit";

/** Long enough that typing and a held arrow key do not open every file on the way. */
const DELAY_MILLISECONDS = 100;

/** Shows hits in the active group while the palette is open, and then puts the group back as it was. */
export class HitPreview {
  private readonly column = window.tabGroups.activeTabGroup.viewColumn;
  private readonly tabsBefore = window.tabGroups.activeTabGroup.tabs.map((tab) => ({
    uri: uriOf(tab),
    label: tab.label,
    isActive: tab.isActive,
    isPreview: tab.isPreview,
  }));
  /** By URI: what each previewed editor showed before it was scrolled. Selections are never moved. */
  private readonly scrolled = new Map<string, Range | undefined>();
  private readonly matchDecoration = createMatchDecoration();
  private readonly lineDecoration = window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: new ThemeColor("editor.rangeHighlightBackground"),
  });
  private timer?: NodeJS.Timeout;
  private showing = Promise.resolve();

  show(hit: Hit, line?: HitLine): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      // A file that cannot be opened says so when it is accepted.
      this.showing = this.showing.then(() => this.open(hit, line)).catch(() => undefined);
    }, DELAY_MILLISECONDS);
  }

  /** Stops previewing, and closes the tabs that it opened, except that of `keptUri`. */
  async end(keptUri?: string): Promise<void> {
    clearTimeout(this.timer);
    await this.showing;
    this.matchDecoration.dispose();
    this.lineDecoration.dispose();
    const opened = this.tabs().filter((tab) => {
      const uri = uriOf(tab)?.toString() ?? "";
      const isNew = !this.tabsBefore.some((before) => before.uri?.toString() === uri);
      return isNew && this.scrolled.has(uri) && uri !== keptUri && !tab.isDirty;
    });
    if (opened.length > 0) await window.tabGroups.close(opened, true);
  }

  async restore(): Promise<void> {
    clearTimeout(this.timer);
    await this.showing;
    if (this.scrolled.size > 0) await this.reopenTabs();
    await this.end();
  }

  private async reopenTabs(): Promise<void> {
    // A preview tab of the user's was replaced by ours. The active tab comes last, to end up in front.
    const affected = this.tabsBefore
      .filter(({ uri, isActive, isPreview }) => isActive || isPreview || this.scrolled.has(String(uri)))
      .sort((a, b) => Number(a.isActive) - Number(b.isActive));
    for (const { uri, label, isPreview, isActive } of affected) {
      if (uri) {
        const editor = await window.showTextDocument(uri, { viewColumn: this.column, preview: isPreview });
        this.scrollBack(editor);
      } else if (isActive) {
        const index = this.tabs().findIndex((tab) => tab.label === label);
        if (index >= 0) await commands.executeCommand("workbench.action.openEditorAtIndex", index);
      }
    }
  }

  private scrollBack(editor: TextEditor): void {
    const shown = this.scrolled.get(editor.document.uri.toString());
    if (shown) editor.revealRange(shown, TextEditorRevealType.InCenter);
  }

  private async open(hit: Hit, line?: HitLine): Promise<void> {
    const options = { viewColumn: this.column, preview: true, preserveFocus: true };
    const editor = await window.showTextDocument(await readableDocument(hit), options);
    const uri = editor.document.uri.toString();
    if (!this.scrolled.has(uri)) this.scrolled.set(uri, editor.visibleRanges.at(0));
    const range = rangeOf(targetOf(hit, line));
    editor.revealRange(range, TextEditorRevealType.InCenter);
    editor.setDecorations(this.matchDecoration, matchRanges(hit.lines));
    editor.setDecorations(this.lineDecoration, line ? [range] : []);
  }

  private tabs(): readonly Tab[] {
    return window.tabGroups.all.find(({ viewColumn }) => viewColumn === this.column)?.tabs ?? [];
  }
}

function uriOf({ input }: Tab): TabInputText["uri"] | undefined {
  return input instanceof TabInputText ? input.uri : undefined;
}
