import type {
  DoubtfulFile,
  FileRef,
  FileVerdict,
  FolderStatus,
  Progress,
  SkippedFile,
} from "../../../shared/status";
import type { SnapshotCache } from "../../backends/embedded/read/snapshot";
import { DeclinedError } from "../../platform/errors";
import { pathToUri } from "../../platform/paths";
import { sumBy } from "../../platform/sum";
import { explainPath, FolderTree } from "../../workspace/crawl/folder-tree";
import type { IndexRequest } from "../index-provider";
import type { CaughtUp, LocalIndex, OpenFolder } from "../local-index";
import {
  type FileLocation,
  type IndexStatus,
  type LocalFolder,
  type WorkspaceFolder,
  WorkspaceIndex,
} from "../workspace-index";

interface IndexedFolder {
  index: LocalIndex;
  folder: OpenFolder;
}

/** A live index that has caught up with the disk, and holds a wanted folder as a crawl of that would find it. */
export interface Loan {
  source: IndexedFolder;
  /** The server's own index of the same folder. It is the source, unless a guest is. */
  host: IndexedFolder;
  /** Of the wanted folder, relative to the source's. */
  path: string;
  coverage: CaughtUp;
  end(): void;
}

export interface Lender {
  readonly snapshots: SnapshotCache;
  /** Of any build that a loan may be waiting for. */
  readonly progress: Progress | undefined;
  /** Throws a `DeclinedError` if there is no such index. */
  lend(wanted: WorkspaceFolder): Promise<Loan>;
}

interface BorrowedFolder extends LocalFolder {
  loan: Loan;
  /** The loan's path, with a "/" after each name. */
  prefix: string;
}

/** One command's view of a server's index: the saved files of the command's own folders, and no editor's text. */
export class BorrowedIndex extends WorkspaceIndex {
  folders: BorrowedFolder[] = [];
  /** Set while the command waits for a loan or for maintenance. */
  private isWaiting = true;
  private readonly warned = new Set<string>();

  constructor(
    private readonly lender: Lender,
    private readonly request: IndexRequest,
  ) {
    super(lender.snapshots);
  }

  get repairs(): number {
    return sumBy(this.folders, ({ loan: { source } }) => source.index.repairs);
  }

  /** Changes made since the command began need not be searchable. */
  get isReady(): boolean {
    return (
      !this.isWaiting &&
      this.folders.every(({ loan }) => loan.source.index.generation === loan.coverage.generation)
    );
  }

  status(): IndexStatus {
    const folders = this.folders.flatMap((folder) => this.describe(folder) ?? []);
    const progress = this.isWaiting ? this.lender.progress : undefined;
    return {
      state: "ready",
      files: sumBy(folders, ({ files }) => files),
      skipped: sumBy(folders, ({ skipped }) => skipped),
      ...(progress && { progress }),
      folders,
    };
  }

  async settled(): Promise<void> {
    while (!this.isReady) {
      await this.close();
      for (const wanted of this.request.folders) this.borrow(wanted, await this.lender.lend(wanted));
      this.isWaiting = false;
    }
  }

  verify(): Promise<void> {
    return this.maintain(({ index, folder }) => index.verify(folder.root));
  }

  async reindex(signal: AbortSignal): Promise<void> {
    await this.requireWriter();
    await this.maintain(({ index, folder }) => index.reindex(signal, folder.root));
  }

  async optimize(): Promise<void> {
    await this.requireWriter();
    await this.maintain(({ index, folder }) => index.optimize(folder.root));
    await this.settled();
  }

  close(): Promise<void> {
    this.isWaiting = true;
    for (const { reader, loan } of this.folders.splice(0)) {
      this.backend.removeFolder(reader);
      loan.end();
    }
    return Promise.resolve();
  }

  protected listSkipped(): Promise<SkippedFile[]> {
    return this.listFiles((index) => index.indexer.call("skipped"));
  }

  protected listDoubtful(): Promise<DoubtfulFile[]> {
    return this.listFiles((index) => index.indexer.call("doubtful"));
  }

  protected async explain({ folder, path }: FileLocation): Promise<FileVerdict> {
    const [{ root, settings, prefix, loan }] = this.folders.filter((each) => each === folder);
    const verdict = await loan.source.index.indexer.call("why", loan.source.folder.root, prefix + path);
    // The server's rules leave out the same files, but may be other rules, and name paths from another folder.
    const rule = verdict.indexed ? undefined : explainPath(new FolderTree({ root, settings }), path);
    return rule === undefined ? verdict : { indexed: false, reason: rule };
  }

  private borrow(wanted: WorkspaceFolder, loan: Loan): void {
    const prefix = loan.path && `${loan.path}/`;
    const lent = loan.source.folder.reader;
    const { locateCache } = lent.folder;
    const folder = { ...wanted, locateCache: locateCache && ((path: string) => locateCache(prefix + path)) };
    const reader = this.backend.borrowFolder(folder, lent, prefix);
    this.folders.push({ ...wanted, reader, mayHaveEscapedFiles: false, loan, prefix });
    for (const warning of loan.coverage.warnings) {
      if (!this.warned.has(warning)) this.request.log("warning", warning);
      this.warned.add(warning);
    }
  }

  private describe({ uri, reader, loan }: BorrowedFolder): FolderStatus | undefined {
    const whole = loan.source.folder.report?.status;
    if (!whole || loan.path === "") return whole && { uri, ...whole };
    const status = { uri, ...whole, files: 0, skipped: loan.coverage.unread, textBytes: 0 };
    for (const { segment, deleted } of reader.views()) {
      const isDeleted = new Uint8Array(segment.files.count);
      for (const docId of deleted) isDeleted[docId] = 1;
      for (let docId = 0; docId < isDeleted.length; docId++) {
        if (isDeleted[docId]) continue;
        const isSkipped = segment.files.decoding(docId).skipped !== undefined;
        status[isSkipped ? "skipped" : "files"]++;
        if (!isSkipped) status.textBytes += segment.files.size(docId);
      }
    }
    return status;
  }

  private async listFiles<File extends FileRef>(
    list: (index: LocalIndex) => Promise<File[]>,
  ): Promise<File[]> {
    const lists = this.folders.map(async ({ root, prefix, loan: { source } }) =>
      (await list(source.index))
        .filter(({ uri, path }) => path.startsWith(prefix) && uri === pathToUri(source.folder.root, path))
        .map((file) => {
          const path = file.path.slice(prefix.length);
          return { ...file, uri: pathToUri(root, path), path };
        }),
    );
    return (await Promise.all(lists)).flat();
  }

  /** Another window may have the same folder open, and the lock. */
  private async requireWriter(): Promise<void> {
    await this.settled();
    if (this.status().folders.some(({ storage }) => storage !== "disk"))
      throw new DeclinedError("it does not write the index");
  }

  /** Who rebuilds an index in a terminal means the editor's too, even where a guest answers the terminal. */
  private async maintain(task: (indexed: IndexedFolder) => Promise<void>): Promise<void> {
    await this.settled();
    const all = this.folders.flatMap(({ loan }) => [loan.host, loan.source]);
    this.isWaiting = true;
    for (const indexed of new Map(all.map((each) => [each.folder, each])).values()) await task(indexed);
  }
}
