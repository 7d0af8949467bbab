import {
  CancellationTokenSource,
  commands,
  Disposable,
  l10n,
  ThemeIcon,
  Uri,
  ViewColumn,
  window,
} from "vscode";
import type { Server } from "../connection/server";
import { openTarget, targetOf } from "../editors/open-hit";
import { reportFailure } from "../notify";
import type { SearchMemory } from "../search/memory";
import { BLANK_SEARCH, type Search } from "../search/search";
import { setContext } from "../workbench";
import { answerTo, type PaletteAnswer } from "./answer";
import { completionItems, type PaletteItem, withoutLabel } from "./items";
import { HitPreview } from "./preview";

const COMPLETIONS = 5;

/** One showing of the search palette. */
export class Palette {
  private readonly picker = window.createQuickPick<PaletteItem>();
  /** Not in the stable API, but the only way to keep the server's order with the text as the label. */
  private readonly keepsOrder = "sortByLabel" in this.picker;
  private readonly preview = new HitPreview();
  private readonly subscriptions: Disposable;
  private running?: CancellationTokenSource;
  private searching = Promise.resolve();
  private active?: PaletteItem;
  private completion?: string;
  private isComplete = true;
  private isStale = false;
  private isClosed = false;

  constructor(
    private readonly server: Server,
    private readonly memory: SearchMemory,
    seed: string,
  ) {
    const { picker } = this;
    if (this.keepsOrder) Object.assign(picker, { sortByLabel: false });
    picker.matchOnDescription = !this.keepsOrder;
    picker.placeholder = l10n.t("Search the text of all files");
    picker.buttons = [
      { iconPath: new ThemeIcon("list-tree"), tooltip: l10n.t("Show All Results in the Sidebar") },
    ];
    const attempt = (action: Promise<void>): void => void action.catch(reportFailure);
    this.subscriptions = Disposable.from(
      picker,
      picker.onDidChangeValue(() => this.search()),
      picker.onDidChangeActive((items) => this.activate(items.at(0))),
      picker.onDidAccept(() => attempt(this.accept({ toSide: false }))),
      picker.onDidTriggerItemButton(({ item }) => attempt(this.use(item, true))),
      picker.onDidTriggerButton(() => attempt(this.sendToSidebar())),
      picker.onDidHide(() => this.close() && attempt(this.preview.restore())),
      server.onDidChangeAnswers(() => {
        this.isStale = true;
        this.refresh();
      }),
    );
    setContext("xun.paletteOpen", true);
    this.type(seed);
    picker.show();
  }

  get isOpen(): boolean {
    return !this.isClosed;
  }

  /** Enter may come before the answer to what was typed, and means that answer's best hit. */
  async accept({ toSide }: { toSide: boolean }): Promise<void> {
    while (this.running) await this.searching;
    if (this.active && !this.isClosed) await this.use(this.active, toSide);
  }

  complete(): void {
    if (this.completion !== undefined) this.type(this.completion);
  }

  async sendToSidebar(search: Search = { ...BLANK_SEARCH, query: this.picker.value }): Promise<void> {
    this.close();
    await this.preview.restore();
    await commands.executeCommand("xun.showSearch", search);
  }

  private async use({ hit, line, query, search }: PaletteItem, toSide: boolean): Promise<void> {
    if (query !== undefined) this.type(query);
    if (search) await this.sendToSidebar(search);
    if (!hit) return;
    this.memory.remember({ ...BLANK_SEARCH, query: this.picker.value });
    this.close();
    await (toSide ? this.preview.restore() : this.preview.end(Uri.parse(hit.uri).toString()));
    await openTarget(targetOf(hit, line), {
      preview: false,
      viewColumn: toSide ? ViewColumn.Beside : undefined,
    });
  }

  private type(query: string): void {
    this.picker.value = query;
    this.search();
  }

  /** Rows must not move under the user, so only an incomplete answer is renewed, and only until they pick a row. */
  private refresh(): void {
    if (this.isStale && !this.isComplete && !this.running && this.isAtTop()) this.search();
  }

  private search(): void {
    this.running?.cancel();
    this.running = new CancellationTokenSource();
    this.isStale = false;
    this.picker.busy = true;
    this.offerCompletion(undefined);
    this.searching = this.answer(this.picker.value, this.running);
  }

  private async answer(query: string, { token }: CancellationTokenSource): Promise<void> {
    const answer = await answerTo(query, this.server, this.memory, token);
    if (token.isCancellationRequested) return;
    this.running = undefined;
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
    this.active = item;
    if (item?.hit) this.preview.show(item.hit, item.line);
  }

  private offerCompletion(query: string | undefined): void {
    this.completion = query;
    setContext("xun.paletteCompletes", query !== undefined);
  }

  /** Whether it was still open. */
  private close(): boolean {
    if (this.isClosed) return false;
    this.isClosed = true;
    this.running?.cancel();
    this.running = undefined;
    this.subscriptions.dispose();
    setContext("xun.paletteOpen", false);
    return true;
  }
}
