import { resolveIndexHome } from "../../backends/embedded/store/location";
import { removeUnusedIndexes } from "../../backends/embedded/store/removal";
import { Checkpoint } from "./checkpoint";
import type { Indexer } from "./indexer";
import type { Call, FolderReport, FolderSetup, IndexerEvent, IndexerOptions } from "./messages";
import { listOwnFolders } from "./own-folders";

/**
 * Answers the main thread's calls. For a command whose folders are all as their checkpoints say, it does so without an
 * `Indexer`: loading one and opening the indexes for writing would take longer than the search.
 */
export class LazyIndexer {
  private indexer?: Promise<Indexer>;
  /** The folders that are answered for by their checkpoints, and whether those have held. */
  private checked?: { setups: FolderSetup[]; isCurrent: Promise<boolean> };

  constructor(
    private readonly options: IndexerOptions,
    private readonly send: (event: IndexerEvent) => void,
  ) {}

  async answer({ method, args }: Call): Promise<unknown> {
    if (await this.answersAlone({ method, args })) return undefined;
    const indexer = await this.getIndexer();
    if (method !== "setFolders") await indexer.whenSetUp();
    const value = await (indexer[method] as (...given: unknown[]) => unknown)(...args);
    indexer.announce();
    return value;
  }

  private async answersAlone({ method, args }: Omit<Call, "id">): Promise<boolean> {
    const { options, checked } = this;
    if (options.live || options.takesIgnored || this.indexer) return false;
    if (checked)
      return (method === "settled" || method === "close") && (await checked.isCurrent) && this.isAlone();
    if (method !== "setFolders") return false;
    const [setups] = args as [FolderSetup[]];
    // A checkpoint only saves time, so the indexer is left to meet any error again and report it.
    const isCurrent = this.confirm(setups).catch(() => false);
    this.checked = { setups, isCurrent };
    if (!(await isCurrent)) await this.getIndexer();
    return true;
  }

  private isAlone(): boolean {
    return !this.indexer;
  }

  /** Publishes each stored index before it looks at the disk, so that the main thread can open it meanwhile. */
  private async confirm(setups: FolderSetup[]): Promise<boolean> {
    const { indexDir } = this.options;
    const reports: FolderReport[] = [];
    for (const { root, realRoot, settings, indexPath } of setups) {
      const ownFolders = listOwnFolders(realRoot, setups, indexDir);
      const checkpoint = Checkpoint.open({ root, settings, ownFolders }, indexPath);
      if (!checkpoint) return false;
      const publication = { root, segments: checkpoint.listSegments(), changesResults: true };
      this.send({ kind: "state", publications: [publication], reports: [] });
      const status = await checkpoint.confirm(() => this.isAlone());
      if (!status) return false;
      reports.push({ root, isBusy: false, status });
    }
    await removeUnusedIndexes(resolveIndexHome(indexDir), (...entry) => this.send({ kind: "log", entry }));
    if (this.isAlone()) this.send({ kind: "state", publications: [], reports });
    return this.isAlone();
  }

  private getIndexer(): Promise<Indexer> {
    return (this.indexer ??= this.startIndexer());
  }

  private async startIndexer(): Promise<Indexer> {
    const indexer = new (await import("./indexer")).Indexer(this.options, this.send);
    if (!this.checked) return indexer;
    const wasReady = await this.checked.isCurrent;
    await indexer.setFolders(this.checked.setups);
    // The caller takes it that the crawl is over.
    if (wasReady) await indexer.settled();
    return indexer;
  }
}
