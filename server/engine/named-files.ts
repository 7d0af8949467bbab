// Resolves the files that a search names. Each is compared with the disk, and one that the index lacks or is behind on
// is read for the search. So the answer is whole and current, whatever the rules say and however far indexing has come.
import type { Stats } from "node:fs";
import { setImmediate } from "node:timers/promises";
import type { Backend, FileSelection } from "../backends/backend";
import { findClusterAddress, toRepoKey } from "../backends/cluster/names";
import { indexOverlay, isSameOverlay } from "../backends/embedded/read/folder-reader";
import { type Overlay, Snapshot } from "../backends/embedded/read/snapshot";
import {
  addTransientFiles,
  indexTransientFiles,
  type LoadedFile,
  type TransientFile,
} from "../backends/embedded/read/transient-files";
import { JoinedBackend, type SnapshotBackend } from "../backends/embedded/snapshot-backend";
import { Document } from "../documents/document";
import { FolderLoader } from "../documents/loader";
import { isUntitledUri, joinPath, uriKey, uriToPath } from "../platform/paths";
import { computeStamp, isInCoarseTick, remainingTickMs } from "../workspace/crawl/stamp";
import { tryStat } from "../workspace/disk";
import { isOffLimits } from "./confined-backend";
import type { LocalIndex } from "./local-index";
import type { FileLocation, LocalFolder } from "./workspace-index";
import { loadSavedDocument, type OpenDocuments } from "./open-documents";

/** Other requests are answered after this many files were looked at, or this much text was indexed. */
const BATCH = { files: 500, bytes: 2 << 20 };
const IDLE_MS = 60_000;

interface NamedScope {
  /** The index, with the named files that it lacks. */
  backend: SnapshotBackend;
  files: FileSelection;
  notices: string[];
}

/** A file that has to be read. */
interface UnreadFile {
  path: string;
  stats: Stats;
}

export class NamedFiles {
  // A list is named again at every key, so what it took to resolve is kept for a while.
  private readonly locations = new Map<string, FileLocation | undefined>();
  /** By absolute path. */
  private readonly transient = new Map<string, TransientFile>();
  private idleTimer?: NodeJS.Timeout;

  constructor(
    private readonly local: LocalIndex,
    private readonly documents: OpenDocuments,
  ) {}

  /** Call after `documents` has been synced. */
  async resolve(uris: string[], hasCluster: boolean, signal: AbortSignal): Promise<NamedScope> {
    clearTimeout(this.idleTimer);
    this.idleTimer = setTimeout(() => this.forget(), IDLE_MS).unref();
    const { local } = this;
    const { repairs } = local;
    const files: FileSelection = { pathsByRoot: new Map(), pathsByRepoKey: new Map(), untitled: new Set() };
    const outside = new Map<string, string>();
    for (const [index, uri] of uris.entries()) {
      if (index % BATCH.files === BATCH.files - 1) await setImmediate(undefined, { signal });
      const address = hasCluster ? findClusterAddress(uri) : undefined;
      const location = this.locate(uri);
      if (location) addPath(files.pathsByRoot, location.folder.root, location.path);
      else if (address) addPath(files.pathsByRepoKey, toRepoKey(address.repo), address.path);
      else if (isUntitledUri(uri)) files.untitled.add(uriKey(uri));
      else outside.set(uriKey(uri), uriToPath(uri) ?? uri);
    }
    let added: TransientFile[] = [];
    for (const folder of local.folders) {
      const paths = files.pathsByRoot.get(folder.root);
      if (paths) added = added.concat(await this.catchUp(folder, paths, signal));
    }
    const backend = new JoinedBackend(
      [local.backend],
      (indexed) => (added.length > 0 ? new Snapshot(addTransientFiles(indexed.leaves, added)) : indexed),
      () => local.repairs === repairs,
    );
    return { backend, files, notices: outside.size > 0 ? [describeOutside([...outside.values()])] : [] };
  }

  /** Call when the index has changed, since that decides by which path a linked file is known. */
  forgetLocations(): void {
    this.locations.clear();
  }

  /** Call when folders or settings have changed. */
  forget(): void {
    this.forgetLocations();
    this.transient.clear();
  }

  private locate(uri: string): FileLocation | undefined {
    if (!this.locations.has(uri)) this.locations.set(uri, this.local.locate(uri));
    return this.locations.get(uri);
  }

  /** Returns the files that the index has no current entry for, and takes those that cannot be searched out of `paths`. */
  private async catchUp(
    folder: LocalFolder,
    paths: Set<string>,
    signal: AbortSignal,
  ): Promise<TransientFile[]> {
    const added: TransientFile[] = [];
    let unread: UnreadFile[] = [];
    let bytes = 0;
    let remaining = paths.size;
    for (const path of [...paths]) {
      const state = this.check({ folder, path });
      if (state === "absent") paths.delete(path);
      else if (state !== "indexed" && "view" in state) added.push(state);
      else if (state !== "indexed") {
        unread.push(state);
        bytes += state.stats.size;
      }
      if (--remaining % BATCH.files > 0 && bytes < BATCH.bytes) continue;
      added.push(...(await this.read(folder, unread, (unreadable) => paths.delete(unreadable))));
      [unread, bytes] = [[], 0];
      if (remaining > 0) await setImmediate(undefined, { signal });
    }
    return added;
  }

  private check(location: FileLocation): "absent" | "indexed" | TransientFile | UnreadFile {
    const { folder, path } = location;
    if (isOffLimits(folder, path)) return "absent";
    if (folder.reader.hasOverlay(path)) return "indexed";
    const overlay = this.documents.findRuledOutOverlay(location);
    if (overlay) return this.indexUnsaved(location, overlay);
    const absolutePath = joinPath(folder.root, path);
    const stats = tryStat(absolutePath);
    if (!stats?.isFile()) return "absent";
    const stamp = computeStamp(stats);
    if (folder.reader.findRecord(path)?.stamp === stamp) return "indexed";
    const known = this.transient.get(absolutePath);
    return known?.view.segment.files.stamp(known.localDocId) === stamp ? known : { path, stats };
  }

  private indexUnsaved({ folder, path }: FileLocation, overlay: Overlay): TransientFile {
    const known = this.transient.get(joinPath(folder.root, path));
    if (known && isSameOverlay(known.view.overlay, overlay)) return known;
    const file = { view: indexOverlay(folder, overlay), localDocId: 0 };
    this.transient.set(joinPath(folder.root, path), file);
    return file;
  }

  private async read(
    folder: LocalFolder,
    files: UnreadFile[],
    onUnreadable: (path: string) => void,
  ): Promise<TransientFile[]> {
    if (files.length === 0) return [];
    const loader = new FolderLoader(folder.root, folder.settings);
    const loaded: LoadedFile[] = [];
    for (const { path, stats } of files) {
      // Within the clock's tick a second write would leave the stamp as it is, so such a file is read again next time.
      const isSettled = remainingTickMs(stats, Date.now()) === 0 && !isInCoarseTick(stats, Date.now());
      const stamp = isSettled ? computeStamp(stats) : 0;
      const document = await loadSavedDocument({ folder, path });
      if (document instanceof Document) {
        const entry = { path, size: stats.size, modified: stats.mtimeMs, stamp };
        loaded.push({ entry, document, setting: loader.describeSetting(path, document.encoding) });
      } else onUnreadable(path);
    }
    const indexed = loaded.length > 0 ? indexTransientFiles(folder, loaded) : [];
    for (const [index, file] of indexed.entries())
      this.transient.set(joinPath(folder.root, loaded[index].entry.path), file);
    return indexed;
  }
}

/** Makes a backend propose these files only. */
export function restrictBackend(backend: Backend, files: FileSelection): Backend {
  return {
    select: (selection, signal) => backend.select({ ...selection, files }, signal),
    words: (pattern, limit, signal) => backend.words(pattern, limit, signal),
    frequencies: (texts, signal) => backend.frequencies(texts, signal),
  };
}

function addPath(groups: Map<string, Set<string>>, key: string, path: string): void {
  groups.set(key, (groups.get(key) ?? new Set<string>()).add(path));
}

function describeOutside(names: string[]): string {
  return names.length === 1
    ? `${names[0]} is not in a workspace folder, so it was not searched.`
    : `${names.length} files are not in a workspace folder, so they were not searched. The first is ${names[0]}.`;
}
