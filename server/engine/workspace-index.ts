import type { FolderSettings } from "../../shared/settings";
import type { DoubtfulFile, FileRef, FileVerdict, SkippedFile, Status } from "../../shared/status";
import { EmbeddedBackend } from "../backends/embedded/embedded-backend";
import type { FolderReader } from "../backends/embedded/read/folder-reader";
import type { SnapshotCache } from "../backends/embedded/read/snapshot";
import { canonicalPath } from "../backends/embedded/store/location";
import { toRelativePath, uriToPath } from "../platform/paths";
import { ESCAPES_FOLDER } from "../workspace/disk";
import { isOffLimits, mayShow } from "./confined-backend";

export interface WorkspaceFolder {
  uri: string;
  root: string;
  /** The root with links resolved. */
  realRoot: string;
  name: string;
  settings: FolderSettings;
}

export interface LocalFolder extends WorkspaceFolder {
  reader: FolderReader;
  /** Set while the index of ignored files runs. */
  ignoredReader?: FolderReader;
  /** True from when links become confined until a crawl has dropped the outside files that were indexed before. */
  mayHaveEscapedFiles: boolean;
}

export interface FileLocation {
  folder: LocalFolder;
  path: string;
}

export type IndexStatus = Omit<Status, "segmenter">;

/** The embedded index over one client's folders, whether it keeps that index itself or borrows it from a server. */
export abstract class WorkspaceIndex {
  readonly backend: EmbeddedBackend;
  abstract readonly folders: LocalFolder[];
  /** How often files have left the index to be read again, as when a search met a damaged segment. */
  abstract readonly repairs: number;
  abstract readonly isReady: boolean;

  constructor(snapshots?: SnapshotCache) {
    this.backend = new EmbeddedBackend(() => this.isReady, snapshots);
  }

  get isConfined(): boolean {
    return this.folders.some(({ settings }) => settings.confineLinks);
  }

  abstract status(): IndexStatus;

  /** Resolves when everything found so far is searchable. */
  abstract settled(): Promise<void>;

  /** Checks the stored indexes in full, and starts to repair them. */
  abstract verify(): Promise<void>;

  abstract reindex(signal: AbortSignal): Promise<void>;

  abstract optimize(): Promise<void>;

  abstract close(): Promise<void>;

  /** The folder and relative path where a file is, or would be, indexed. Tries the given path, then the real path. */
  locate(uri: string): FileLocation | undefined {
    const absolutePath = uriToPath(uri);
    if (absolutePath === undefined) return undefined;
    const isIndexed = ({ folder, path }: FileLocation): boolean =>
      folder.reader.findRecord(path) !== undefined;
    const given = this.locateUnder(absolutePath, "root");
    if (given.some(isIndexed)) return given[0];
    const linked = this.locateUnder(canonicalPath(absolutePath), "realRoot");
    return linked.find(isIndexed) ?? given.at(0) ?? linked.at(0);
  }

  async skipped(): Promise<SkippedFile[]> {
    return this.filterConfined(await this.listSkipped());
  }

  async doubtful(): Promise<DoubtfulFile[]> {
    return this.filterConfined(await this.listDoubtful());
  }

  async why(uri: string): Promise<FileVerdict> {
    const location = this.locate(uri);
    if (!location) return { indexed: false, reason: "It is not in a workspace folder." };
    if (isOffLimits(location.folder, location.path))
      return { indexed: false, reason: `It is not read: ${ESCAPES_FOLDER}.` };
    return this.explain(location);
  }

  protected abstract listSkipped(): Promise<SkippedFile[]>;

  protected abstract listDoubtful(): Promise<DoubtfulFile[]>;

  protected abstract explain(location: FileLocation): Promise<FileVerdict>;

  private filterConfined<File extends FileRef>(files: File[]): File[] {
    return this.isConfined ? files.filter((file) => mayShow(this.folders, file)) : files;
  }

  /** The path's location in the innermost workspace folder that contains it, as a list of at most one. */
  private locateUnder(absolutePath: string, top: "root" | "realRoot"): FileLocation[] {
    return this.folders
      .flatMap((folder) => {
        const path = toRelativePath(folder[top], absolutePath);
        return path === undefined ? [] : { folder, path };
      })
      .sort((left, right) => left.path.length - right.path.length)
      .slice(0, 1);
  }
}
