// Finds, in a server, the live index that holds just the files which a command would find by itself. Mostly that is the
// server's own. Where its settings make a difference, a guest index runs beside it under the command's settings.
import { isDeepStrictEqual } from "node:util";
import { DEFAULT_SETTINGS, FOLDER_SETTING_NAMES, type FolderSettings } from "../../../shared/settings";
import type { Progress } from "../../../shared/status";
import { SnapshotCache } from "../../backends/embedded/read/snapshot";
import { canonicalPath, resolveIndexHome } from "../../backends/embedded/store/location";
import { clearStoredIndex } from "../../backends/embedded/store/removal";
import { DeclinedError, errorMessage } from "../../platform/errors";
import { toRelativePath } from "../../platform/paths";
import { VerifierPool } from "../../search/verify/verifier-pool";
import type { IndexProvider, IndexRequest } from "../index-provider";
import { LocalIndex, type OpenFolder } from "../local-index";
import type { WorkspaceFolder, WorkspaceIndex } from "../workspace-index";
import { BorrowedIndex, type Lender, type Loan } from "./borrowed-index";
import { askServers } from "./client";
import { findServers } from "./registry";
import type { ClearRequest } from "./wire";

/** Each has a thread and a watcher. */
const MAX_IDLE_GUESTS = 2;
const GUEST_IDLE_MS = 30 * 60_000;

interface Guest {
  index: LocalIndex;
  loans: number;
  idleTimer?: NodeJS.Timeout;
}

export class IndexLender implements IndexProvider, Lender {
  /** Not the editor's pool, so that its keystrokes never queue behind a listing. */
  readonly pool = new VerifierPool();
  readonly maxNamedBytes = 2 << 20;
  readonly snapshots = new SnapshotCache();
  /** The last used at the end. */
  private guests: Guest[] = [];
  private closingGuests: Promise<unknown> = Promise.resolve();
  private isClosed = false;

  /** `clearIgnored` stops and removes the index of ignored files, if the server can have one. */
  constructor(
    private readonly own: LocalIndex,
    private readonly clearIgnored?: () => Promise<void>,
  ) {}

  get progress(): Progress | undefined {
    const indexes = [this.own, ...this.guests.map(({ index }) => index)];
    return indexes.map((index) => index.status().progress).find(Boolean);
  }

  listRoots(): string[] {
    return this.own.folders.map(({ realRoot }) => realRoot);
  }

  open(request: IndexRequest): WorkspaceIndex {
    const { folders, indexDir } = request;
    if (!this.isOwnHome(indexDir)) throw new DeclinedError("it keeps its index in another folder");
    for (const folder of folders) {
      this.locate(folder.realRoot);
      if (hasNested(folder.realRoot, folders)) throw new DeclinedError("one of the folders lies in another");
    }
    return new BorrowedIndex(this, request);
  }

  async lend(wanted: WorkspaceFolder): Promise<Loan> {
    const { own } = this;
    const { folder: host, path } = this.locate(wanted.realRoot);
    const subtree = { path, settings: wanted.settings };
    const coverage = await own.catchUp(host.root, subtree);
    if (!coverage) throw new DeclinedError("its index does not follow the files");
    // A workspace folder inside this one has an index of its own, and so is missing from the host's.
    const isWhole = !hasNested(wanted.realRoot, own.folders);
    const loan = { host: { index: own, folder: host }, path };
    if (coverage.isCovered && isWhole) return { ...loan, source: loan.host, coverage, end: () => undefined };

    const guests = this.guests.filter(({ index }) => index.folders[0].root === host.root).reverse();
    for (const guest of guests) {
      const lent = await this.lendGuest(guest, loan, wanted.settings);
      if (lent) return lent;
    }
    // For a search of one subfolder, the whole is indexed again only under settings that other commands will have too.
    const isWorthAGuest = path === "" || (hasDefaults(wanted.settings) && !coverage.isRootCovered);
    const isTried = guests.some(({ index }) => isDeepStrictEqual(index.folders[0].settings, wanted.settings));
    const guest =
      isWorthAGuest && !isTried && (await this.startGuest({ ...host, settings: wanted.settings }));
    const lent = guest && (await this.lendGuest(guest, loan, wanted.settings));
    if (!lent) throw new DeclinedError(`searched alone, ${wanted.root} has other files than in its index`);
    return lent;
  }

  async clear(indexDir: string | undefined, root: string): Promise<boolean> {
    const folder = this.findWritten(indexDir, canonicalPath(root));
    if (!folder) return clearStoredIndex(indexDir, root);
    await this.clearFolders(folder);
    return true;
  }

  /** Removes every stored index of one folder, or of all. The servers that have one open then index afresh. */
  async clearFolders(only?: OpenFolder): Promise<void> {
    const home = resolveIndexHome(this.own.options.indexDir);
    await this.clearOwn(only);
    for (const { realRoot, indexPath } of only ? [only] : this.own.folders) {
      const openPaths: unknown[] = [indexPath];
      for (const other of findServers(() => [realRoot]).filter(({ pid }) => pid !== process.pid))
        openPaths.push(await askServers([other], { kind: "clear", home, realRoot }, { needsLock: true }));
      await clearStoredIndex(home, realRoot, (path) => openPaths.includes(path));
    }
  }

  async clearForOther({ home, realRoot }: ClearRequest): Promise<string> {
    const folder = this.findWritten(home, realRoot);
    if (!folder) throw new DeclinedError(`it does not index ${realRoot}`);
    await this.clearOwn(folder);
    return folder.indexPath;
  }

  /** Call when the server's folders have changed. */
  dismissStrayGuests(): void {
    for (const guest of this.guests)
      if (!this.own.folders.some(({ root }) => root === guest.index.folders[0].root)) this.dismiss(guest);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    this.pool.close();
    for (const guest of this.guests) this.dismiss(guest);
    await this.closingGuests;
  }

  /** The server's folder with this very root, if it has one. It must be the one that writes its index. */
  private findWritten(indexDir: string | undefined, realRoot: string): OpenFolder | undefined {
    const folder = this.own.folders.find((each) => toRelativePath(each.realRoot, realRoot) === "");
    if (!folder || !this.isOwnHome(indexDir)) return undefined;
    if (folder.report?.status.storage !== "disk") throw new DeclinedError("it does not write the index");
    return folder;
  }

  private async clearOwn(only?: OpenFolder): Promise<void> {
    for (const guest of this.guests)
      if (!only || guest.index.folders[0].root === only.root) this.dismiss(guest);
    await this.own.clear(only?.root);
    await Promise.all([this.closingGuests, this.clearIgnored?.()]);
  }

  /** A command that names no index folder takes the server's, since it cannot know an editor's settings. */
  private isOwnHome(indexDir: string | undefined): boolean {
    return (
      indexDir === undefined || resolveIndexHome(indexDir) === resolveIndexHome(this.own.options.indexDir)
    );
  }

  /** The innermost of the server's folders that holds a real path, and the path within it. */
  private locate(realPath: string): { folder: OpenFolder; path: string } {
    const found = this.own.folders.flatMap((folder) => {
      const path = toRelativePath(folder.realRoot, realPath);
      return path === undefined ? [] : { folder, path };
    });
    if (found.length === 0) throw new DeclinedError(`it does not index ${realPath}`);
    return found.reduce((best, each) => (each.path.length < best.path.length ? each : best));
  }

  private async lendGuest(
    guest: Guest,
    loan: Pick<Loan, "host" | "path">,
    settings: FolderSettings,
  ): Promise<Loan | undefined> {
    const { index } = guest;
    const [folder] = index.folders;
    guest.loans++;
    const coverage = await index.catchUp(folder.root, { path: loan.path, settings });
    const end = (): void => this.endLoan(guest, coverage?.isCovered === true);
    if (coverage?.isCovered) return { ...loan, source: { index, folder }, coverage, end };
    end();
    if (!coverage) this.dismiss(guest);
    return undefined;
  }

  private async startGuest({ uri, root, realRoot, name, settings }: WorkspaceFolder): Promise<Guest> {
    // One that is closing may hold the lock that this one needs.
    await this.closingGuests;
    if (this.isClosed) throw new DeclinedError("it is shutting down");
    const started = this.guests.find(
      ({ index: { folders } }) =>
        folders[0].root === root && isDeepStrictEqual(folders[0].settings, settings),
    );
    if (started) return started;
    const ignore = (): void => undefined;
    const index = new LocalIndex(this.own.options, {
      // Its warnings are for the commands, which get them with each loan.
      log: (_, message) => this.log(message),
      onStatusChange: ignore,
      onIndexChange: ignore,
    });
    index.setFolders([{ uri, root, realRoot, name, settings }]);
    const guest = { index, loans: 0 };
    this.guests.push(guest);
    return guest;
  }

  private endLoan(guest: Guest, wasUsed: boolean): void {
    guest.loans--;
    if (!this.guests.includes(guest)) return;
    if (wasUsed || !guest.idleTimer) {
      this.guests = [...this.guests.filter((other) => other !== guest), guest];
      clearTimeout(guest.idleTimer);
      guest.idleTimer = setTimeout(() => guest.loans === 0 && this.dismiss(guest), GUEST_IDLE_MS).unref();
    }
    for (const idle of this.guests.filter(({ loans }) => loans === 0).slice(0, -MAX_IDLE_GUESTS))
      this.dismiss(idle);
  }

  private dismiss(guest: Guest): void {
    if (!this.guests.includes(guest)) return;
    clearTimeout(guest.idleTimer);
    this.guests = this.guests.filter((other) => other !== guest);
    const closed = guest.index.close().catch((error: unknown) => this.log(errorMessage(error)));
    this.closingGuests = Promise.all([this.closingGuests, closed]).then(() => undefined);
  }

  private log(message: string): void {
    this.own.events.log("info", `For commands: ${message}`);
  }
}

function hasNested(realRoot: string, folders: WorkspaceFolder[]): boolean {
  return folders.some((folder) => toRelativePath(realRoot, folder.realRoot));
}

function hasDefaults(settings: FolderSettings): boolean {
  return FOLDER_SETTING_NAMES.every(
    (name) => name === "confineLinks" || isDeepStrictEqual(settings[name], DEFAULT_SETTINGS[name]),
  );
}
