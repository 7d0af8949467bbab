import { setTimeout as sleep } from "node:timers/promises";
import {
  commands,
  Disposable,
  EventEmitter,
  type Memento,
  type TreeDataProvider,
  type TreeItem,
  type TreeView,
  window,
  workspace,
} from "vscode";
import type { Server } from "../connection/server";
import { createRewriter } from "../replace/match-text";
import { formatDisplayPath } from "../search/labels";
import type { SearchSession } from "../search/session";
import { setContext } from "../workbench/commands";
import { type ItemOptions, toTreeItem } from "./items";
import { patchFiles } from "./patch";
import { RowIds } from "./row-ids";
import { buildRows, findBestRow, flatten, type Grouping, type Row } from "./rows";
import { DEFAULT_METRICS, Ruler, type SidebarMetrics } from "./ruler";
import { computeWelcomeHints, formatSummary, listNotices } from "./summary";

/** Moving the focus waits this long for a running search. Any later, the user may be working somewhere else. */
const FOCUS_WAIT_MS = 500;
/**
 * VS Code draws a change of the rows or the message at once only after 200 ms without one, and otherwise waits for
 * such a gap. Changes are spaced by this much, or fast typing would see none of them.
 */
const DRAW_INTERVAL_MS = 210;
/** A tree with more rows takes longer to draw than a key takes to type. */
const MAX_QUICK_ROWS = 1500;
/** Such a tree is drawn whole only when the user has stopped removing files or typing the new text. */
const SWEEP_PAUSE_MS = 1000;
const TOP_ROWS = 60;

/** The sidebar's tree view of the session's results. */
export class ResultsTree implements TreeDataProvider<Row>, Disposable {
  private readonly changeEmitter = new EventEmitter<Row[] | undefined>();
  readonly onDidChangeTreeData = this.changeEmitter.event;
  private readonly view: TreeView<Row>;
  private readonly subscriptions: Disposable;
  private roots: Row[] = [];
  private drawnRows: Row[] = [];
  private ids = new RowIds(0);
  private metrics = DEFAULT_METRICS;
  private itemOptions: ItemOptions = { ruler: createRuler(DEFAULT_METRICS) };
  /** What the text of every row depends on. Undefined while some rows are behind. */
  private drawnStyle?: string;
  private lastDrawTime = -Infinity;
  private drawTimer?: NodeJS.Timeout;
  private sweepTimer?: NodeJS.Timeout;

  constructor(
    private readonly server: Server,
    private readonly session: SearchSession,
    private readonly memento: Memento,
  ) {
    this.view = window.createTreeView("xun.results", { treeDataProvider: this, showCollapseAll: true });
    this.subscriptions = Disposable.from(
      this.view,
      this.view.onDidChangeVisibility(({ visible }) => setContext("xun.resultsVisible", visible)),
      session.onDidChange(() => this.refresh()),
      server.onDidChangeState(() => this.drawTimer ?? this.updateSummary()),
    );
    setContext("xun.resultsVisible", this.view.visible);
    this.updateSummary();
  }

  /** All rows from top to bottom, including those inside collapsed ones. */
  get rows(): Row[] {
    if (this.drawTimer) this.draw();
    return this.drawnRows;
  }

  /** The rows as they will be after the next refresh. */
  get pendingRows(): Row[] {
    return flatten(this.buildRoots());
  }

  get selected(): Row | undefined {
    const id = this.view.selection.at(0)?.id;
    return this.rows.find((row) => row.id === id);
  }

  get grouping(): Grouping {
    return this.memento.get("grouping", "file");
  }

  async groupBy(grouping: Grouping): Promise<void> {
    await this.memento.update("grouping", grouping);
    this.refresh();
  }

  resize(metrics: SidebarMetrics): void {
    this.metrics = metrics;
    this.refresh();
  }

  getTreeItem(row: Row): TreeItem {
    return toTreeItem(row, this.itemOptions);
  }

  getChildren(row?: Row): Row[] {
    return row?.children ?? this.roots;
  }

  getParent({ parent }: Row): Row | undefined {
    return parent;
  }

  /** Moves the focus into the tree: to where the user left it, or else to the first file's best line, to preview it. */
  async focus(): Promise<void> {
    await Promise.race([this.session.waitForLoad(), sleep(FOCUS_WAIT_MS)]);
    const first = this.rows.at(0);
    const best = first && !this.selected && this.view.visible ? findBestRow(first) : undefined;
    if (!best) return commands.executeCommand("xun.results.focus");
    await this.select(best, { focus: true });
    await commands.executeCommand("xun.openRow", best);
    await commands.executeCommand("xun.passRow");
  }

  select(row: Row, { focus }: { focus: boolean }): Promise<void> {
    return this.reveal(row, { focus });
  }

  /**
   * The focus can be on another row than the selection, and the API exposes only the selection. So this toggles the
   * focused row's selection twice, and looks at which row changed.
   */
  async findFocusedRow(): Promise<Row | undefined> {
    const before = this.view.selection;
    await commands.executeCommand("list.toggleSelection");
    const after = this.view.selection;
    await commands.executeCommand("list.toggleSelection");
    const isMissingFrom = (rows: readonly Row[]) => (row: Row) => !rows.some(({ id }) => id === row.id);
    const focused = after.find(isMissingFrom(before)) ?? before.find(isMissingFrom(after));
    return this.rows.find(({ id }) => id === focused?.id);
  }

  dispose(): void {
    clearTimeout(this.drawTimer);
    clearTimeout(this.sweepTimer);
    this.subscriptions.dispose();
  }

  /** Does nothing while the view is hidden, because `reveal` would open the sidebar. */
  private async reveal(row: Row, options: { focus: boolean; select?: boolean }): Promise<void> {
    if (!this.view.visible) return;
    // `reveal` fails if a refresh has removed the row meanwhile, which is harmless.
    await this.view.reveal(row, options).then(undefined, () => undefined);
  }

  private refresh(): void {
    const { results } = this.session;
    // A message that came after the first rows would push them down under the pointer.
    if (!this.view.message) this.updateSummary();
    const delay = this.lastDrawTime + DRAW_INTERVAL_MS - performance.now();
    if (delay > 0) this.drawTimer ??= setTimeout(() => this.draw(), delay);
    else this.draw();
    setContext("xun.hasResults", Boolean(results?.hits.length));
    setContext("xun.canReplace", results?.response?.subject !== undefined);
  }

  /** In a large tree, this draws what the user is likely to see, and leaves the rest to a sweep. */
  private draw({ isSweep = false } = {}): void {
    clearTimeout(this.drawTimer);
    this.drawTimer = undefined;
    const { results, replace } = this.session;
    const subject = results?.response?.subject;
    const rewriter = subject && replace.replacement !== "" ? createRewriter(subject, replace) : undefined;
    this.itemOptions = { ruler: createRuler(this.metrics), rewriter };
    const isNewSearch = results !== undefined && results.id !== this.ids.searchId;
    if (isNewSearch) this.ids = new RowIds(results.id);

    const roots = this.buildRoots();
    const style = JSON.stringify([this.metrics, rewriter && replace]);
    const isRestyled = style !== this.drawnStyle;
    const isPartial = !isSweep && flatten(roots).length > MAX_QUICK_ROWS;
    const patched =
      isRestyled && !isPartial ? undefined : patchFiles(this.roots, roots, { leavesStubs: isPartial });
    if (!patched) this.roots = roots;
    const rows = flatten(this.roots);
    this.drawnRows = rows.filter(({ kind }) => kind !== "removed");
    this.drawnStyle = patched && isRestyled ? undefined : style;
    const onTop = isRestyled ? rows.slice(0, TOP_ROWS).filter(({ kind }) => kind === "file") : [];
    const changed = patched && [...new Set([...patched, ...onTop])];
    // A redraw closes tooltips and can swallow a click, so it is kept to the files that have changed.
    if (changed?.length !== 0) {
      this.changeEmitter.fire(changed);
      this.lastDrawTime = performance.now();
      clearTimeout(this.sweepTimer);
      if (this.drawnStyle === undefined || this.drawnRows.length < rows.length)
        this.sweepTimer = setTimeout(() => this.draw({ isSweep: true }), SWEEP_PAUSE_MS);
    }
    // After the rows, since only the first change is drawn at once.
    this.updateSummary();
    setContext("xun.isReplacing", rewriter !== undefined);
    if (isNewSearch && roots.length > 0) void this.reveal(roots[0], { focus: false, select: false });
  }

  private buildRoots(): Row[] {
    const { results, similarTo } = this.session;
    if (!results) return [];
    return buildRows(results.hits, {
      ids: this.ids,
      grouping: this.grouping,
      hasMore: results.response?.hasMore ?? false,
      hadFirmHits: results.hadFirmHits,
      separatesRelated: !similarTo,
      formatPath: formatDisplayPath,
      getWholeHit: (hit) => results.findWholeHit(hit.uri) ?? hit,
    });
  }

  private updateSummary(): void {
    const { server, session, view } = this;
    const summary = formatSummary(server, session);
    // A message would hide the welcome text of an empty tree.
    const hasRows = session.isStarting || Boolean(session.results?.hits.length);
    const message = hasRows ? [summary, ...listNotices(session)].join(" · ") : "";
    if (message !== view.message) {
      view.message = message;
      this.lastDrawTime = performance.now();
    }
    view.description = hasRows ? undefined : summary;
    setContext("xun.hints", computeWelcomeHints(server, session).join(" "));
  }
}

function createRuler(metrics: SidebarMetrics): Ruler {
  return new Ruler(metrics, workspace.getConfiguration("workbench.tree").get("indent", 8));
}
