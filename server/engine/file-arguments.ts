// The files that a command names beside its folders. Each is searched whatever the rules say. Those that no folder's
// index holds are indexed in memory, so the folders that they lie in are never crawled and nothing is stored.
import nodePath from "node:path";
import { setImmediate } from "node:timers/promises";
import { LIMITS } from "../../shared/limits";
import type { FolderSettings } from "../../shared/settings";
import { type SegmentView, Snapshot } from "../backends/embedded/read/snapshot";
import { indexTransientFiles, type LoadedFile } from "../backends/embedded/read/transient-files";
import { JoinedBackend, type SnapshotBackend } from "../backends/embedded/snapshot-backend";
import { Document } from "../documents/document";
import { FolderLoader, type LoadFailure, MISSING } from "../documents/loader";
import { DeclinedError } from "../platform/errors";
import { joinPath, pathToUri } from "../platform/paths";
import { tryStat } from "../workspace/disk";
import { resolveFolderSettings } from "./workspace-folders";
import type { WorkspaceFolder, WorkspaceIndex } from "./workspace-index";

/** A segment is closed after this much text. */
const BATCH_BYTES = 2 << 20;

type ParentFolder = Pick<WorkspaceFolder, "root" | "name" | "settings">;

export class FileArguments {
  private readonly views: SegmentView[] = [];
  private readonly pathsByRoot = new Map<string, Set<string>>();

  constructor(
    private readonly index: WorkspaceIndex,
    private readonly settings: FolderSettings,
    private readonly maxBytes = Infinity,
  ) {}

  /** Takes absolute paths, once the index has settled. Returns those that cannot be searched, with the reasons. */
  async add(files: string[], signal: AbortSignal): Promise<Map<string, LoadFailure>> {
    const unindexed = new Map<string, { folder: ParentFolder; files: Map<string, string> }>();
    let bytes = 0;
    for (const file of files) {
      const location = this.index.locate(pathToUri(file, ""));
      const root = location?.folder.root ?? nodePath.dirname(file);
      const path = location?.path ?? nodePath.basename(file);
      this.pathsByRoot.set(root, (this.pathsByRoot.get(root) ?? new Set<string>()).add(path));
      const record = location?.folder.reader.findRecord(path);
      if (record && record.decoding.skipped === undefined) continue;
      if ((bytes += tryStat(file)?.size ?? 0) > this.maxBytes)
        throw new DeclinedError("its index lacks large files that are named");
      const group = unindexed.get(root) ?? {
        folder: location?.folder ?? this.describeParent(root),
        files: new Map<string, string>(),
      };
      unindexed.set(root, group);
      group.files.set(path, file);
    }
    const failures = new Map<string, LoadFailure>();
    for (const group of unindexed.values()) await this.read(group.folder, group.files, failures, signal);
    return failures;
  }

  readonly has = (path: string, root = ""): boolean => this.pathsByRoot.get(root)?.has(path) ?? false;

  /** The index, with the files that it lacks. */
  createBackend(): SnapshotBackend {
    const { index, views } = this;
    if (views.length === 0) return index.backend;
    return new JoinedBackend(
      [index.backend],
      ({ leaves }) => new Snapshot([...leaves, ...views]),
      () => index.isReady,
    );
  }

  private describeParent(root: string): ParentFolder {
    return {
      root,
      name: nodePath.basename(root) || root,
      settings: resolveFolderSettings(root, this.settings),
    };
  }

  /** `files` maps each path in the folder to the one that it was named by. */
  private async read(
    { root, name, settings }: ParentFolder,
    files: Map<string, string>,
    failures: Map<string, LoadFailure>,
    signal: AbortSignal,
  ): Promise<void> {
    const loader = new FolderLoader(root, { ...settings, maxFileSizeMB: LIMITS.fileSizeMB });
    let batch: LoadedFile[] = [];
    let bytes = 0;
    const flush = async (): Promise<void> => {
      if (batch.length > 0) this.views.push(indexTransientFiles({ root, name }, batch)[0].view);
      [batch, bytes] = [[], 0];
      await setImmediate(undefined, { signal });
    };
    for (const [path, file] of files) {
      const stats = tryStat(joinPath(root, path));
      const document = await loader.load(path);
      if (!stats || !(document instanceof Document)) {
        failures.set(file, document instanceof Document ? MISSING : document);
        continue;
      }
      const entry = { path, size: stats.size, modified: stats.mtimeMs, stamp: 0 };
      batch.push({ entry, document, setting: loader.describeSetting(path, document.encoding) });
      if ((bytes += stats.size) >= BATCH_BYTES) await flush();
    }
    await flush();
  }
}
