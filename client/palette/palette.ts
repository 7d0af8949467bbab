// The search palette: a quick pick that searches as the user types and previews the active hit.

import {
  CancellationTokenSource,
  commands,
  Disposable,
  l10n,
  type QuickInputButton,
  ThemeIcon,
  type Uri,
  ViewColumn,
  window,
} from "vscode";
import type { WorkingSet } from "../../shared/search";
import type { Server } from "../connection/server";
import { toEditorUri } from "../documents/view-uri";
import { getSingleLineSelection } from "../editors/active-editor";
import { openTarget, toTarget } from "../editors/open-hit";
import type { SearchStore } from "../search/history";
import { BLANK_SEARCH, flipToggle, type Search, type SearchForm, type Toggle } from "../search/search";
import type { WorkingSetTracker } from "../search/working-set";
import { type Commands, setContext } from "../workbench/commands";
import { showError } from "../workbench/notifications";
import type { TypeAhead } from "../workbench/type-ahead";
import { PaletteContent } from "./content";
import { estimateCoveredRows, moveLabelToDescription, type PaletteItem, type RowButton } from "./items";
import { HitPreview } from "./preview";
import { buildToggleButtons, type ToggleButton } from "./toggles";
import { TypedQuery } from "./typed-query";

export function createPaletteCommands(
  server: Server,
  store: SearchStore,
  tracker: WorkingSetTracker,
  typeAhead: TypeAhead,
): Commands {
  let palette: Palette | undefined;
  const getOpenPalette = (): Palette | undefined => (palette?.isOpen ? palette : undefined);
  return {
    "xun.search": async (query?: unknown) => {
      if (server.state === "idle" || server.state === "down") {
        // `ready` throws the reason that there is no server, and `hold` releases the keys that the shortcut began
        // to hold.
        await typeAhead.hold(
          () => undefined,
          () => server.ready(),
        );
      }
      palette =
        getOpenPalette() ??
        new Palette(
          server,
          store,
          tracker,
          typeAhead,
          typeof query === "string" ? query : getSingleLineSelection(),
        );
    },
    "xun.palette.openToSide": () => getOpenPalette()?.accept({ toSide: true }),
    "xun.palette.sendToSidebar": () => getOpenPalette()?.sendToSidebar(),
    "xun.palette.complete": () => getOpenPalette()?.complete(),
    "xun.palette.toggle": (toggle?: Toggle) => toggle && getOpenPalette()?.toggle(toggle),
    "xun.palette.toggleLines": () => getOpenPalette()?.toggleLines(),
  };
}

/** The palette from opening to closing. Each opening creates a new instance. */
class Palette {
  private readonly quickPick = window.createQuickPick<PaletteItem>();
  /** `sortByLabel` is not stable API, but only turning it off keeps the server's order with the text as the label. */
  private readonly hasSortByLabel = "sortByLabel" in this.quickPick;
  private readonly preview = new HitPreview();
  /** As it was when the palette opened: a preview is not a file that the user works with. */
  private readonly workingSet?: WorkingSet;
  private readonly query: TypedQuery;
  private readonly subscriptions: Disposable;
  /** Keys typed while the palette closes. They wait until the previews are gone, so that none lands in one. */
  private keysForEditor?: string[] = [];
  private stopHoldingKeys = (): void => undefined;
  private runningSearch?: CancellationTokenSource;
  private counting?: CancellationTokenSource;
  private searching = Promise.resolve();
  /** The query with the toggles, which start off at each opening. It is replaced at each change. */
  private wanted: Search;
  /** What the current items were built from. */
  private content?: PaletteContent;
  private activeItem?: PaletteItem;
  private completion?: string;
  private isStale = false;
  private isHitAccepted = false;
  /**
   * The accepted hit's tab is opening. It hides the quick pick by taking the focus, which must not count as a
   * cancel.
   */
  private isOpeningHit = false;
  private isClosed = false;

  constructor(
    private readonly server: Server,
    private readonly store: SearchStore,
    private readonly tracker: WorkingSetTracker,
    private readonly typeAhead: TypeAhead,
    initialQuery: string,
  ) {
    const { quickPick } = this;
    this.workingSet = tracker.capture();
    this.wanted = { ...BLANK_SEARCH, query: initialQuery };
    quickPick.value = initialQuery;
    this.query = new TypedQuery(initialQuery, (text) => {
      if (this.isOpen) quickPick.value = text;
    });
    if (this.hasSortByLabel) Object.assign(quickPick, { sortByLabel: false });
    quickPick.matchOnDescription = !this.hasSortByLabel;
    quickPick.placeholder = l10n.t("Search the text of all files");
    this.renderButtons();
    this.subscriptions = Disposable.from(
      quickPick,
      quickPick.onDidChangeValue((value) => this.editQuery(() => this.query.onInputChanged(value))),
      quickPick.onDidChangeActive((items) => this.setActiveItem(items.at(0))),
      quickPick.onDidAccept(() => runInBackground(this.accept({ toSide: false }))),
      quickPick.onDidTriggerItemButton(({ item, button }) => {
        const { action } = button as RowButton;
        runInBackground(action === "toggleLines" ? this.toggleLines(item) : this.acceptItem(item, true));
      }),
      quickPick.onDidTriggerButton((button) => runInBackground(this.onButton(button))),
      quickPick.onDidHide(() => this.isOpeningHit || this.cancel()),
      server.onDidInvalidateResults(() => {
        this.isStale = true;
        this.refreshIfStale();
      }),
    );
    setContext("xun.paletteOpen", true);
    this.search();
    quickPick.show();
    // Warm-up: VS Code's first call of a command takes an extra round trip, which would let Enter overtake a toggle.
    void commands.executeCommand("runCommands", { commands: ["xun.palette.toggle"] });
    // Hold keys for the palette's whole lifetime: the quick pick can close before the extension host is told.
    const ended = new Promise<void>((resolve) => (this.stopHoldingKeys = resolve));
    runInBackground(
      typeAhead.hold(
        (key) => this.onHeldKey(key),
        () => ended,
      ),
    );
  }

  get isOpen(): boolean {
    return !this.isClosed;
  }

  /** If Enter comes before the results, waits for them and accepts the best hit. Further typing cancels that. */
  async accept({ toSide }: { toSide: boolean }): Promise<void> {
    if ((await this.waitForItems()) && this.activeItem) await this.acceptItem(this.activeItem, toSide);
  }

  toggle(toggle: Toggle): void {
    this.changeSearch(flipToggle(this.wanted, toggle));
  }

  /** Shows or hides the other lines of the file that `item`, or else the active item, belongs to. */
  async toggleLines(item?: PaletteItem): Promise<void> {
    if (!item && !(await this.waitForItems())) return;
    const { content, activeItem } = this;
    const hit = (item ?? activeItem)?.hit;
    if (!content || !hit || hit.lineCount <= 1) return;
    await content.toggleLines(hit);
    if (content !== this.content || this.isClosed || this.isHitAccepted) return;
    // The user may have moved on while the lines were fetched.
    const { uri } = (this.activeItem === activeItem ? undefined : this.activeItem?.hit) ?? hit;
    this.render(content, uri);
  }

  complete(): void {
    if (this.completion !== undefined) this.setQuery(this.completion);
  }

  async sendToSidebar(search = this.wanted): Promise<void> {
    await this.closeAnd(async () => {
      const restoring = this.preview.restore({ refocus: false });
      await Promise.all([restoring, commands.executeCommand("xun.showSearch", search, this.workingSet)]);
    });
  }

  /** Whether the items now belong to the search that was wanted at the call. */
  private async waitForItems(): Promise<boolean> {
    const { wanted } = this;
    while (this.runningSearch && this.content?.search !== wanted && this.wanted === wanted)
      await this.searching;
    return this.isOpen && this.wanted === wanted;
  }

  private async onButton(button: QuickInputButton | ToggleButton): Promise<void> {
    if (!("flips" in button)) return this.sendToSidebar();
    this.toggle(button.flips);
    // A clicked toggle keeps the focus: typing would be lost, and Enter would flip it back. Selecting text in the
    // box is the only way to focus it. That is stable API for an input box alone, and harmless where it is missing.
    const end = this.quickPick.value.length;
    Object.assign(this.quickPick, { valueSelection: [end, end] });
  }

  private cancel(): void {
    runInBackground(this.closeAnd(() => this.preview.restore({ refocus: true })));
  }

  private async acceptItem({ hit, line, query, rerun, search }: PaletteItem, toSide: boolean): Promise<void> {
    if (query !== undefined) this.setQuery(query);
    if (rerun) {
      this.query.set(rerun.query);
      this.changeSearch(rerun);
    }
    if (search) await this.sendToSidebar(search);
    if (!hit || this.isHitAccepted) return;
    this.isHitAccepted = true;
    this.store.addToHistory(this.wanted);
    this.tracker.recordChoice(hit.uri);
    this.quickPick.busy = true;
    if (toSide) await this.preview.restore({ refocus: false });
    else this.preview.stopForHit(toEditorUri(toTarget(hit, line)));
    // Close the palette last: until the hit's tab is active, keys must not reach the editor behind it.
    const options = { preview: false, viewColumn: toSide ? ViewColumn.Beside : undefined };
    let opened: Uri | undefined;
    try {
      opened = await openTarget(toTarget(hit, line), options, () => {
        this.isOpeningHit = this.isOpen;
        return this.isOpeningHit;
      });
    } catch (error) {
      this.isOpeningHit = false;
      this.cancel();
      throw error;
    }
    this.isOpeningHit = false;
    await this.closeAnd(() => this.preview.closeTabs(toSide ? undefined : opened));
  }

  private setQuery(text: string): void {
    this.editQuery(() => this.query.set(text));
  }

  private onHeldKey(key: string): void {
    if (this.isClosed || this.isOpeningHit) {
      if (this.keysForEditor) this.keysForEditor.push(key);
      else this.typeAhead.typeInEditor(key);
    } else if (key === "Enter") runInBackground(this.accept({ toSide: false }));
    else if (key === "Escape") this.cancel();
    else this.editQuery(() => this.query.typeAhead(key));
  }

  private editQuery(change: () => void): void {
    change();
    if (this.query.text !== this.wanted.query) this.changeSearch({ query: this.query.text });
  }

  private changeSearch(change: Partial<SearchForm>): void {
    if (this.isHitAccepted) return;
    this.wanted = { ...this.wanted, ...change };
    if (Object.keys(change).some((field) => field !== "query")) this.renderButtons();
    this.search();
  }

  /**
   * Items must not move while the user is choosing, so only incomplete results are refreshed, and only while the
   * first item is active.
   */
  private refreshIfStale(): void {
    if (
      this.isStale &&
      this.content?.isComplete === false &&
      !this.runningSearch &&
      !this.isHitAccepted &&
      this.isFirstItemActive()
    )
      this.search();
  }

  private search(): void {
    this.preview.cancel();
    this.counting?.cancel();
    this.runningSearch?.cancel();
    this.runningSearch = new CancellationTokenSource();
    this.isStale = false;
    this.quickPick.busy = true;
    this.setCompletion(undefined);
    this.searching = this.loadContent(this.runningSearch);
  }

  private async loadContent({ token }: CancellationTokenSource): Promise<void> {
    const content = new PaletteContent(this.wanted, this.workingSet, this.server, this.store);
    await content.load(token);
    if (token.isCancellationRequested) return;
    this.runningSearch = undefined;
    this.content = content;
    this.quickPick.busy = false;
    this.render(content);
    void this.addCompletions(content);
    void this.showExactCount(content);
    this.refreshIfStale();
  }

  private async showExactCount(content: PaletteContent): Promise<void> {
    const { token } = (this.counting = new CancellationTokenSource());
    await content.countFiles(token);
    if (!token.isCancellationRequested) this.quickPick.title = content.title;
  }

  /** A separate request, so that the hits do not wait for the completions. */
  private async addCompletions(content: PaletteContent): Promise<void> {
    const { searching } = this;
    const completions = await content.fetchCompletions();
    if (
      completions.length === 0 ||
      searching !== this.searching ||
      this.isClosed ||
      !this.isFirstItemActive()
    )
      return;
    this.setCompletion(completions[0].query);
    content.completions = completions;
    this.render(content);
  }

  /** With `activeUri`, that file's row is the active one, and the list stays where it is. */
  private render(content: PaletteContent, activeUri?: string): void {
    const { quickPick } = this;
    const items = content.buildItems();
    quickPick.title = content.title;
    quickPick.keepScrollPosition = activeUri !== undefined;
    quickPick.items = this.hasSortByLabel ? items : items.map(moveLabelToDescription);
    const kept = quickPick.items.find(({ hit }) => hit && hit.uri === activeUri);
    if (kept) quickPick.activeItems = [kept];
    this.setActiveItem(kept ?? this.getFirstItem());
  }

  private renderButtons(): void {
    this.quickPick.buttons = [
      ...buildToggleButtons(this.wanted),
      { iconPath: new ThemeIcon("list-tree"), tooltip: l10n.t("Show All Results in the Sidebar") },
    ];
  }

  private getFirstItem(): PaletteItem | undefined {
    return this.quickPick.items.find(({ kind }) => kind === undefined);
  }

  private isFirstItemActive(): boolean {
    return this.activeItem === this.getFirstItem();
  }

  private setActiveItem(item: PaletteItem | undefined): void {
    // VS Code briefly reports no active item while the items are being replaced.
    if (!item && this.quickPick.items.length > 0) return;
    if (item === this.activeItem) return;
    this.activeItem = item;
    // While a search runs, the items belong to an older search and are not previewed.
    if (item?.hit && this.content?.search === this.wanted && !this.isHitAccepted)
      this.preview.show(item.hit, item.line, estimateCoveredRows(this.quickPick.items));
    else this.preview.cancel();
  }

  private setCompletion(query: string | undefined): void {
    this.completion = query;
    setContext("xun.paletteCompletes", query !== undefined);
  }

  /** Closes the palette if it is open. Keys held meanwhile are typed into the editor that is active after `cleanUp`. */
  private async closeAnd(cleanUp: () => Promise<void>): Promise<void> {
    if (this.isClosed) return;
    this.isClosed = true;
    this.counting?.cancel();
    this.runningSearch?.cancel();
    this.runningSearch = undefined;
    this.subscriptions.dispose();
    setContext("xun.paletteOpen", false);
    try {
      await cleanUp();
      for (const key of this.keysForEditor ?? []) this.typeAhead.typeInEditor(key);
      this.keysForEditor = undefined;
    } finally {
      this.stopHoldingKeys();
    }
  }
}

function runInBackground(action: Promise<void>): void {
  action.catch(showError);
}
