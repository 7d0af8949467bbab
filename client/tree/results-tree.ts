import { setTimeout as sleep } from "node:timers/promises";
import {
  commands,
  Disposable,
  EventEmitter,
  type Memento,
  type TreeDataProvider,
  type TreeView,
  window,
} from "vscode";
import type { Server } from "../connection/server";
import { formatDisplayPath } from "../search/labels";
import { hasDefaultMatching, isNarrowed } from "../search/search";
import type { SearchSession } from "../search/session";
import { setContext } from "../workbench/commands";
import { toTreeItem } from "./items";
import { buildRows, findBestRow, flatten, type Grouping, type Row } from "./rows";

/** Moving the focus waits this long for a running search. Any later, the user may be working somewhere else. */
const FOCUS_WAIT_MS = 500;

/** The sidebar's tree view of the session's results. */
export class ResultsTree implements TreeDataProvider<Row>, Disposable {
  private readonly changeEmitter = new EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changeEmitter.event;
  readonly getTreeItem = toTreeItem;
  private readonly view: TreeView<Row>;
  private readonly subscriptions: Disposable;
  private roots: Row[] = [];
  private renderedState = "";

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
      server.onDidChangeState(() => this.updateWelcomeHints()),
    );
    setContext("xun.resultsVisible", this.view.visible);
    this.updateWelcomeHints();
  }

  /** All rows from top to bottom, including those inside collapsed ones. */
  get rows(): Row[] {
    return flatten(this.roots);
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

  getChildren(row?: Row): Row[] {
    return row?.children ?? this.roots;
  }

  getParent({ id }: Row): Row | undefined {
    return this.rows.find(({ children }) => children.some((child) => child.id === id));
  }

  /** Moves the focus into the tree: to where the user left it, or else to the first file's best line. */
  async focus(): Promise<void> {
    await Promise.race([this.session.waitForLoad(), sleep(FOCUS_WAIT_MS)]);
    const first = this.roots.at(0);
    const best = first && !this.selected && this.view.visible ? findBestRow(first) : undefined;
    if (best) await this.select(best, { focus: true });
    else await commands.executeCommand("xun.results.focus");
  }

  /** Does nothing while the view is hidden, because `reveal` would open the sidebar. */
  async select(row: Row, { focus }: { focus: boolean }): Promise<void> {
    if (!this.view.visible) return;
    // `reveal` fails if a refresh has removed the row meanwhile, which is harmless.
    await this.view.reveal(row, { focus }).then(undefined, () => undefined);
  }

  /**
   * Arrow keys move the focus but not the selection, and the API exposes only the selection. So this toggles the
   * focused row's selection twice, and looks at which row changed.
   */
  async findFocusedRow(): Promise<Row | undefined> {
    const before = this.view.selection;
    await commands.executeCommand("list.toggleSelection");
    const after = this.view.selection;
    await commands.executeCommand("list.toggleSelection");
    const isMissingFrom = (rows: readonly Row[]) => (row: Row) => !rows.some(({ id }) => id === row.id);
    return after.find(isMissingFrom(before)) ?? before.find(isMissingFrom(after));
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private refresh(): void {
    const { results } = this.session;
    const hits = results?.hits ?? [];
    const hasMore = results?.response?.hasMore ?? false;
    this.updateWelcomeHints();
    setContext("xun.hasResults", hits.length > 0);

    // Skip the redraw if no row changed, as after most changes on disk: it closes tooltips and can swallow a click.
    const state = JSON.stringify([
      results?.id,
      this.grouping,
      hasMore,
      hits.map((hit) => ({ ...hit, score: 0 })),
    ]);
    if (state === this.renderedState) return;
    this.renderedState = state;
    this.roots = this.buildRoots();
    this.changeEmitter.fire(undefined);
  }

  private buildRoots(): Row[] {
    const { results, similarTo } = this.session;
    if (!results) return [];
    return buildRows(results.hits, {
      searchId: results.id,
      grouping: this.grouping,
      hasMore: results.response?.hasMore ?? false,
      separatesRelated: !similarTo,
      formatPath: formatDisplayPath,
      hasMoreLines: (hit) => results.hasMoreLines(hit),
    });
  }

  private updateWelcomeHints(): void {
    setContext("xun.hints", computeWelcomeHints(this.server, this.session).join(" "));
  }
}

/** Chooses the `viewsWelcome` entries in package.json that an empty tree shows: why it is empty, and what to try. */
function computeWelcomeHints(
  { state, status, isIndexing, hasIndexingFailed }: Server,
  { search, results, error, similarTo }: SearchSession,
): string[] {
  if (state === "idle") return ["noFolder"];
  if (state === "down") return ["serverDown"];
  if (error !== undefined) return ["badQuery"];
  if (hasIndexingFailed && !results?.response?.hits.length) return ["stopped"];
  if (!results) return ["welcome"];
  if (results.response?.hits.length) return ["dismissed"];
  if (similarTo) return ["noSimilar"];
  const hints = {
    notFound: true,
    indexing: isIndexing,
    strict: !hasDefaultMatching(search),
    narrowed: isNarrowed(search),
    skipped: Boolean(status?.skipped),
  };
  return Object.entries(hints).flatMap(([hint, applies]) => (applies ? [hint] : []));
}
