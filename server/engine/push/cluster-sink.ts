import { setImmediate as yieldToRequests } from "node:timers/promises";
import type { FolderSettings } from "../../../shared/settings";
import type { Progress } from "../../../shared/status";
import { toStoredPath } from "../../backends/cluster/names";
import type { BulkWriter } from "../../backends/cluster/push/bulk-writer";
import { buildFileDocument, hashDocument } from "../../backends/cluster/push/document";
import { Document } from "../../documents/document";
import { FolderLoader, type LoadFailure, MISSING } from "../../documents/loader";
import type { FileChanges, FileEntry } from "../../platform/file-entry";
import { joinPath, toFsPath, resolveRealPath } from "../../platform/paths";
import { isWithin } from "../../workspace/disk";
import type { FileSink } from "../../workspace/folder-tracker";

export interface PushReport {
  sent: number;
  sentBytes: number;
  unchanged: number;
  deleted: number;
  /** Why a file is not on the cluster, by path: Xun skipped it as unsearchable, or the cluster refused it. */
  skipped: Map<string, string>;
  refused: Map<string, string>;
}

interface Options {
  /** A real path, with no symbolic links. */
  root: string;
  repo: string;
  settings: FolderSettings;
  /** The content hash of each file on the cluster, by stored path. */
  hashes: Map<string, string>;
  createWriter: () => BulkWriter;
}

/** No real file has this stamp or hash, so a file marked with them is read and sent again. */
const UNKNOWN = { stamp: -1, hash: "" };

/**
 * Keeps one index in sync with a folder. Its only persistent state is the hashes on the cluster, so any machine can
 * resume.
 */
export class ClusterSink implements FileSink {
  readonly stamps: Map<string, number>;
  progress?: Progress;
  private report = emptyReport();
  private readonly loader: FolderLoader;

  constructor(private readonly options: Options) {
    this.stamps = new Map(Array.from(options.hashes.keys(), (path) => [path, UNKNOWN.stamp]));
    this.loader = new FolderLoader(options.root, options.settings);
  }

  async apply({ changed, removed }: FileChanges): Promise<void> {
    const writer = this.options.createWriter();
    const progress = (this.progress = { done: 0, total: changed.length });
    for (const file of changed) {
      await this.update(file, writer);
      progress.done++;
      await yieldToRequests();
    }
    // Deletions go last, so that a renamed file is never missing under both names.
    const present = new Set(changed.map(({ path }) => toStoredPath(path)));
    for (const path of removed) {
      if (present.has(path)) this.stamps.delete(path);
      else await this.remove(path, writer, () => this.stamps.delete(path));
    }
    await writer.finish();
    this.progress = undefined;
  }

  /** Returns the report of everything since the last call. */
  takeReport(): PushReport {
    const { report } = this;
    this.report = emptyReport();
    return report;
  }

  private async update({ path, size, modified, stamp }: FileEntry, writer: BulkWriter): Promise<void> {
    const { repo, hashes } = this.options;
    const stored = toStoredPath(path);
    const done = (): unknown => this.stamps.set(path, stamp);
    const skip = (reason: string | undefined): Promise<void> => {
      if (reason !== undefined) this.report.skipped.set(path, reason);
      return this.remove(path, writer, done);
    };

    const document = await this.load(path);
    if (!(document instanceof Document)) return skip(document.isMissing ? undefined : document.reason);
    const hash = hashDocument(document);
    if (hashes.get(stored) === hash) {
      this.report.unchanged++;
      return void done();
    }
    const built = buildFileDocument({ repo, path: stored, size, modified, document, hash });
    if ("skipped" in built) return skip(built.skipped);

    // A failed request may still have been applied, so the state is unknown until the write settles.
    hashes.set(stored, UNKNOWN.hash);
    this.stamps.set(path, UNKNOWN.stamp);
    const onSettled = (refusal?: string): void => {
      done();
      if (refusal !== undefined) return void this.report.refused.set(path, refusal);
      hashes.set(stored, hash);
      this.report.sent++;
      this.report.sentBytes += size;
    };
    await writer.add({ path: stored, document: JSON.stringify(built.document), onSettled });
  }

  private async remove(path: string, writer: BulkWriter, done: () => unknown): Promise<void> {
    const { hashes } = this.options;
    const stored = toStoredPath(path);
    if (!hashes.has(stored)) return void done();
    hashes.set(stored, UNKNOWN.hash);
    const onSettled = (refusal?: string): void => {
      done();
      if (refusal !== undefined) return void this.report.refused.set(path, refusal);
      hashes.delete(stored);
      this.report.deleted++;
    };
    await writer.add({ path: stored, onSettled });
  }

  private async load(path: string): Promise<Document | LoadFailure> {
    const { root } = this.options;
    // The crawl may have run minutes ago, and the file may have become a link since.
    const real = resolveRealPath(joinPath(root, path));
    if (real === undefined) return MISSING;
    if (!isWithin(real, (folder) => folder === root)) return { reason: "a link out of the folder" };
    return this.loader.load(path, { location: toFsPath(real) });
  }
}

function emptyReport(): PushReport {
  return { sent: 0, sentBytes: 0, unchanged: 0, deleted: 0, skipped: new Map(), refused: new Map() };
}
