import { CancellationTokenSource, commands, Disposable, l10n, ThemeIcon, ViewColumn, window } from "vscode";
import type { Server } from "../connection/server";
import { openTarget, targetOf } from "../editors/open-hit";
import { reportFailure } from "../notify";
import type { SearchMemory } from "../search/memory";
import { BLANK_SEARCH, type Search } from "../search/search";
import type { TypeAhead } from "../type-ahead";
import { setContext } from "../workbench";
import { answerTo, type PaletteAnswer } from "./answer";
import { completionItems, type PaletteItem, withoutLabel } from "./items";
import { HitPreview } from "./preview";
import { TypedQuery } from "./typed-query";

const COMPLETIONS = 5;

/** One showing of the search palette. */
export class Palette {
  private readonly picker = window.createQuickPick<PaletteItem>();
  /** Not in the stable API, but the only way to keep the server's order with the text as the label. */
  private readonly keepsOrder = "sortByLabel" in this.picker;
  private readonly preview = new HitPreview();
  private readonly query: TypedQuery;
  private readonly subscriptions: Disposable;
  /** Keys that were typed after the palette closed, while a preview might still have taken them. */
  private keysForEditor?: string[] = [];
  private stopHoldingKeys = (): void => undefined;
  private running?: CancellationTokenSource;
  private searching = Promise.resolve();
  /** The query whose rows are on show. */
  private answered?: string;
  private active?: PaletteItem;
  private completion?: string;
  private isComplete = true;
  private isStale = false;
  /** A hit has been accepted. */
  private isLeaving = false;
  /** Its tab has been asked for, and hides the palette by taking the focus. */
  private isOpening = false;
  private isClosed = false;

  constructor(
    private readonly server: Server,
    private readonly memory: SearchMemory,
    private readonly typeAhead: TypeAhead,
    seed: string,
  ) {
    const { picker } = this;
    picker.value = seed;
    this.query = new TypedQuery(seed, (text) => {
      if (this.isOpen) picker.value = text;
    });
    if (this.keepsOrder) Object.assign(picker, { sortByLabel: false });
    picker.matchOnDescription = !this.keepsOrder;
    picker.placeholder = l10n.t("Search the text of all files");
    picker.buttons = [
      { iconPath: new ThemeIcon("list-tree"), tooltip: l10n.t("Show All Results in the Sidebar") },
    ];
    this.subscriptions = Disposable.from(
      picker,
      picker.onDidChangeValue((value) => this.edit(() => this.query.boxChanged(value))),
      picker.onDidChangeActive((items) => this.activate(items.at(0))),
      picker.onDidAccept(() => attempt(this.accept({ toSide: false }))),
      picker.onDidTriggerItemButton(({ item }) => attempt(this.use(item, true))),
      picker.onDidTriggerButton(() => attempt(this.sendToSidebar())),
      picker.onDidHide(() => this.isOpening || this.cancel()),
      server.onDidChangeAnswers(() => {
        this.isStale = true;
        this.refresh();
      }),
    );
    setContext("xun.paletteOpen", true);
    this.search();
    picker.show();
    // Held for as long as the palette lives, because it can close before this process hears of it.
    const ended = new Promise<void>((resolve) => (this.stopHoldingKeys = resolve));
    attempt(
      typeAhead.hold(
        (key) => this.takeHeldKey(key),
        () => ended,
      ),
    );
  }

  get isOpen(): boolean {
    return !this.isClosed;
  }

  /** Enter may come before the answer to what was typed, and means that answer's best hit, unless typing goes on. */
  async accept({ toSide }: { toSide: boolean }): Promise<void> {
    const { text } = this.query;
    while (this.running && this.answered !== text && this.query.text === text) await this.searching;
    if (this.active && this.isOpen && this.query.text === text) await this.use(this.active, toSide);
  }

  complete(): void {
    if (this.completion !== undefined) this.type(this.completion);
  }

  async sendToSidebar(search: Search = { ...BLANK_SEARCH, query: this.query.text }): Promise<void> {
    await this.closeAnd(async () => {
      const restoring = this.preview.restore({ refocuses: false });
      await Promise.all([restoring, commands.executeCommand("xun.showSearch", search)]);
    });
  }

  private cancel(): void {
    attempt(this.closeAnd(() => this.preview.restore({ refocuses: true })));
  }

  private async use({ hit, line, query, search }: PaletteItem, toSide: boolean): Promise<void> {
    if (query !== undefined) this.type(query);
    if (search) await this.sendToSidebar(search);
    if (!hit || this.isLeaving) return;
    this.isLeaving = true;
    this.memory.remember({ ...BLANK_SEARCH, query: this.query.text });
    this.picker.busy = true;
    if (toSide) await this.preview.restore({ refocuses: false });
    else this.preview.stopFor(hit.uri);
    // The palette goes last: until the hit's tab is in front, keys must not reach the editor behind it.
    const options = { preview: false, viewColumn: toSide ? ViewColumn.Beside : undefined };
    try {
      await openTarget(targetOf(hit, line), options, () => {
        this.isOpening = this.isOpen;
        return this.isOpening;
      });
    } catch (error) {
      this.isOpening = false;
      this.cancel();
      throw error;
    }
    this.isOpening = false;
    await this.closeAnd(() => this.preview.closeTabs(toSide ? undefined : hit.uri));
  }

  private type(text: string): void {
    this.edit(() => this.query.set(text));
  }

  private takeHeldKey(key: string): void {
    if (this.isClosed || this.isOpening) {
      if (this.keysForEditor) this.keysForEditor.push(key);
      else this.typeAhead.typeInEditor(key);
    } else if (key === "Enter") attempt(this.accept({ toSide: false }));
    else if (key === "Escape") this.cancel();
    else this.edit(() => this.query.typeAhead(key));
  }

  private edit(change: () => void): void {
    const { text } = this.query;
    change();
    if (this.query.text !== text && !this.isLeaving) this.search();
  }

  /** Rows must not move under the user, so only an incomplete answer is renewed, and only until they pick a row. */
  private refresh(): void {
    if (this.isStale && !this.isComplete && !this.running && !this.isLeaving && this.isAtTop()) this.search();
  }

  private search(): void {
    this.preview.cancel();
    this.running?.cancel();
    this.running = new CancellationTokenSource();
    this.isStale = false;
    this.picker.busy = true;
    this.offerCompletion(undefined);
    this.searching = this.answer(this.query.text, this.running);
  }

  private async answer(query: string, { token }: CancellationTokenSource): Promise<void> {
    const answer = await answerTo(query, this.server, this.memory, token);
    if (token.isCancellationRequested) return;
    this.running = undefined;
    this.answered = query;
    this.picker.busy = false;
    this.isComplete = answer.isComplete;
    this.present(answer);
    if (query.trim() !== "") void this.addCompletions(query, answer);
    this.refresh();
  }

  /** After the hits, which should not wait for them. */
  private async addCompletions(query: string, answer: PaletteAnswer): Promise<void> {
    const { searching } = this;
    const offered = await this.server.request("xun/complete", { query, limit: COMPLETIONS }).catch(() => []);
    const completions = offered.filter((completion) => completion.query !== query);
    if (completions.length === 0 || searching !== this.searching || this.isClosed || !this.isAtTop()) return;
    this.offerCompletion(completions[0].query);
    this.present({
      title: l10n.t("{0} · Tab completes to {1}", answer.title, completions[0].term),
      items: [...answer.items, ...completionItems(completions)],
    });
  }

  private present({ title, items }: Pick<PaletteAnswer, "title" | "items">): void {
    this.picker.title = title;
    this.picker.items = this.keepsOrder ? items : items.map(withoutLabel);
    this.activate(this.topItem());
  }

  private topItem(): PaletteItem | undefined {
    return this.picker.items.find(({ kind }) => kind === undefined);
  }

  private isAtTop(): boolean {
    return this.active === this.topItem();
  }

  private activate(item: PaletteItem | undefined): void {
    // While new items replace the old, the editor reports none as active.
    if (!item && this.picker.items.length > 0) return;
    if (item === this.active) return;
    this.active = item;
    // Rows on show during a search belong to an older query.
    if (item?.hit && this.answered === this.query.text && !this.isLeaving)
      this.preview.show(item.hit, item.line);
    else this.preview.cancel();
  }

  private offerCompletion(query: string | undefined): void {
    this.completion = query;
    setContext("xun.paletteCompletes", query !== undefined);
  }

  /** Closes the palette, if it is open. The keys held meanwhile go to the editor that `tidy` leaves in front. */
  private async closeAnd(tidy: () => Promise<void>): Promise<void> {
    if (this.isClosed) return;
    this.isClosed = true;
    this.running?.cancel();
    this.running = undefined;
    this.subscriptions.dispose();
    setContext("xun.paletteOpen", false);
    try {
      await tidy();
      for (const key of this.keysForEditor ?? []) this.typeAhead.typeInEditor(key);
      this.keysForEditor = undefined;
    } finally {
      this.stopHoldingKeys();
    }
  }
}

function attempt(action: Promise<void>): void {
  action.catch(reportFailure);
}
