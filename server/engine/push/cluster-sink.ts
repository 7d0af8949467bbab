import { setImmediate as yieldToRequests } from "node:timers/promises";
import type { FolderSettings } from "../../../shared/settings";
import type { Progress } from "../../../shared/status";
import { type Analyzer, toStoredPath } from "../../backends/cluster/names";
import type { BulkWriter } from "../../backends/cluster/push/bulk-writer";
import { buildFileDocument, hashDocument, toSourceMark } from "../../backends/cluster/push/document";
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
  analyzer: Analyzer;
  /** The content hash of each file on the cluster, by stored path. */
  hashes: Map<string, string>;
  createWriter: () => BulkWriter;
  /** Makes what has been written searchable. */
  refresh: () => Promise<void>;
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
    const updateAll = async (files: FileEntry[]): Promise<void> => {
      for (const file of files) {
        await this.update(file, writer);
        progress.done++;
        await yieldToRequests();
      }
    };
    // Extraction is slow, so the text files are made searchable first.
    const documents = changed.filter(({ path }) => this.loader.mayNeedExtraction(path));
    await updateAll(changed.filter(({ path }) => !this.loader.mayNeedExtraction(path)));
    if (documents.length > 0) {
      await writer.finish();
      await this.options.refresh();
      await updateAll(documents.sort((left, right) => left.size - right.size));
    }
    // Deletions go last, so that a renamed file is never missing under both names.
    const present = new Set(changed.map(({ path }) => toStoredPath(path)));
    for (const path of removed) {
      if (present.has(path)) this.stamps.delete(path);
      else await this.remove(path, writer, () => this.stamps.delete(path));
    }
    await writer.finish();
    await this.options.refresh();
    this.progress = undefined;
  }

  /** Returns the report of everything since the last call. */
  takeReport(): PushReport {
    const { report } = this;
    this.report = emptyReport();
    return report;
  }

  private async update({ path, size, modified, stamp }: FileEntry, writer: BulkWriter): Promise<void> {
    const { repo, hashes, analyzer } = this.options;
    const stored = toStoredPath(path);
    const done = (): unknown => this.stamps.set(path, stamp);
    const skip = async ({ reason, isMissing, isExtractorFault }: LoadFailure): Promise<void> => {
      if (!isMissing) this.report.skipped.set(path, reason);
      // The file may be sound, so the cluster keeps the text that it has.
      if (isExtractorFault) done();
      else await this.remove(path, writer, done);
    };
    const keep = (): unknown => {
      this.report.unchanged++;
      return done();
    };

    const located = this.locate(path);
    if ("reason" in located) return skip(located);
    const { location } = located;
    const digest = this.loader.digestDocument(path, location);
    const mark = digest === undefined ? "" : toSourceMark(digest, analyzer);
    if (mark !== "" && hashes.get(stored)?.endsWith(mark)) return void keep();

    const document = await this.loader.load(path, { location });
    if (!(document instanceof Document)) return skip(document);
    const hash = hashDocument(document, analyzer) + mark;
    if (hashes.get(stored) === hash) return void keep();
    const built = buildFileDocument({ repo, path: stored, size, modified, document, hash, analyzer });
    if ("skipped" in built) return skip({ reason: built.skipped });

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

  private locate(path: string): { location: string | Buffer } | LoadFailure {
    const { root } = this.options;
    // The crawl may have run minutes ago, and the file may have become a link since.
    const real = resolveRealPath(joinPath(root, path));
    if (real === undefined) return MISSING;
    if (!isWithin(real, (folder) => folder === root)) return { reason: "a link out of the folder" };
    return { location: toFsPath(real) };
  }
}

function emptyReport(): PushReport {
  return { sent: 0, sentBytes: 0, unchanged: 0, deleted: 0, skipped: new Map(), refused: new Map() };
}
