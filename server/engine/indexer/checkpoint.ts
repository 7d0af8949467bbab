// A command leaves a checkpoint beside the index that it has brought up to date. If the disk still looks as the
// checkpoint says, the next command can search that index as it is, with no writer and no crawl.
import { setImmediate } from "node:timers/promises";
import { deflateSync, inflateSync } from "node:zlib";
import type { PublishedSegment } from "../../backends/embedded/format/segment";
import { IndexDirectory, parseManifest } from "../../backends/embedded/store/directory";
import { tryLock } from "../../backends/embedded/store/lock";
import { loadSegments } from "../../backends/embedded/write/storage";
import type { WriterSegment } from "../../backends/embedded/write/writer-segment";
import { isPassingSkip } from "../../documents/skip-reasons";
import { readBuildId } from "../../platform/entry-path";
import { type CrawlRecord, findsSameFiles, readFileStamp } from "../../workspace/crawl/crawl-record";
import type { CrawlScope } from "../../workspace/rules/path-filter";
import type { FolderReport } from "./messages";

/** About ten milliseconds of work. */
const FILES_PER_SLICE = 2000;

interface Contents {
  conditions: string;
  manifest: string;
  crawl: CrawlRecord;
  status: FolderReport["status"];
}

/** What a checkpoint holds only for. Another user may be able to read other files. */
function formatConditions({ root, settings, ownFolders }: CrawlScope, indexPath: string): string {
  return JSON.stringify([readBuildId(), process.geteuid?.(), root, settings, ownFolders, indexPath]);
}

/** It is stored as JSON in zlib's format, which has a checksum. */
export function formatCheckpoint(scope: CrawlScope, state: Omit<Contents, "conditions">): Buffer {
  const contents: Contents = { conditions: formatConditions(scope, state.status.indexPath), ...state };
  return deflateSync(JSON.stringify(contents), { level: 1 });
}

function readContents(directory: IndexDirectory): Contents | undefined {
  try {
    return JSON.parse(inflateSync(directory.readCheckpoint()).toString()) as Contents;
  } catch {
    return undefined;
  }
}

export class Checkpoint {
  private constructor(
    private readonly scope: CrawlScope,
    private readonly directory: IndexDirectory,
    private readonly contents: Contents,
  ) {}

  /** Undefined unless there is a checkpoint of the index as it is stored now, made under the same conditions. */
  static open(scope: CrawlScope, indexPath: string): Checkpoint | undefined {
    const directory = new IndexDirectory(indexPath);
    const contents = readContents(directory);
    if (contents?.conditions !== formatConditions(scope, indexPath)) return undefined;
    const checkpoint = new Checkpoint(scope, directory, contents);
    return checkpoint.isOfStoredIndex() ? checkpoint : undefined;
  }

  listSegments(): PublishedSegment[] {
    const { segments } = parseManifest(this.contents.manifest);
    return segments.map(({ id, deleted }) => ({ id, deleted, location: this.directory.segmentPath(id) }));
  }

  /** Compares the index with the disk, for as long as that is wanted. Gives its status if it is up to date. */
  async confirm(isWanted: () => boolean): Promise<Contents["status"] | undefined> {
    const { scope, directory } = this;
    const { crawl, status } = this.contents;
    // A writer meets any damage again, and reports it.
    const segments = loadSegments(directory, () => undefined);
    for (const segment of segments) segment.close();
    if (segments.length !== status.segments || !this.isOfStoredIndex()) return undefined;
    // The last segments have the files that changed last, which are the likeliest to have changed again.
    for (const segment of segments.toReversed()) {
      if (!(await this.hasSameFiles(segment, isWanted))) return undefined;
    }
    if (!findsSameFiles(crawl, scope)) return undefined;
    directory.markUsed();
    const lock = await tryLock(directory.path);
    await lock?.release();
    return { ...status, storage: lock ? "disk" : "memory" };
  }

  private isOfStoredIndex(): boolean {
    return this.directory.readManifest() === this.contents.manifest;
  }

  private async hasSameFiles(segment: WriterSegment, isWanted: () => boolean): Promise<boolean> {
    const { files } = segment;
    for (let docId = 0; docId < files.count; docId++) {
      if (docId % FILES_PER_SLICE === 0) await setImmediate();
      if (!segment.isLive(docId)) continue;
      if (!isWanted() || isPassingSkip(files.decoding(docId))) return false;
      if (readFileStamp(this.contents.crawl, this.scope.root, files.paths[docId]) !== files.stamp(docId))
        return false;
    }
    return true;
  }
}
