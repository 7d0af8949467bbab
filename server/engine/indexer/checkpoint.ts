// A command leaves a checkpoint beside the index that it has brought up to date. If the disk still looks as the
// checkpoint says, the next command can search that index as it is, with no writer and no crawl.
import { setImmediate } from "node:timers/promises";
import { deflateSync, inflateSync } from "node:zlib";
import { closeSource, Container, openSource, PageCache } from "../../backends/embedded/format/container";
import { FileTable } from "../../backends/embedded/format/file-table";
import type { PublishedSegment } from "../../backends/embedded/format/segment";
import { IndexDirectory, parseManifest } from "../../backends/embedded/store/directory";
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
    return contents.manifest === directory.readManifest()
      ? new Checkpoint(scope, directory, contents)
      : undefined;
  }

  listSegments(): PublishedSegment[] {
    const { segments } = parseManifest(this.contents.manifest);
    return segments.map(({ id, deleted }) => ({ id, deleted, location: this.directory.segmentPath(id) }));
  }

  /** Compares the index with the disk, for as long as that is wanted. Gives its status if it is up to date. */
  async confirm(isWanted: () => boolean): Promise<Contents["status"] | undefined> {
    // The last segments have the files that changed last, which are the likeliest to have changed again.
    for (const { id, deleted } of this.listSegments().toReversed()) {
      const files = readFileTable(id, this.directory.segmentPath(id));
      if (!files || !(await this.hasSameFiles(files, new Set(deleted), isWanted))) return undefined;
    }
    if (!findsSameFiles(this.contents.crawl, this.scope)) return undefined;
    this.directory.markUsed();
    return this.contents.status;
  }

  private async hasSameFiles(
    files: FileTable,
    deleted: ReadonlySet<number>,
    isWanted: () => boolean,
  ): Promise<boolean> {
    const isSame = (docId: number): boolean =>
      !isPassingSkip(files.decoding(docId)) &&
      readFileStamp(this.contents.crawl, this.scope.root, files.paths[docId]) === files.stamp(docId);
    for (let docId = 0; docId < files.count; docId++) {
      if (docId % FILES_PER_SLICE === 0) await setImmediate();
      if (!isWanted() || !(deleted.has(docId) || isSame(docId))) return false;
    }
    return true;
  }
}

/** Undefined if the segment is missing or damaged. A writer then meets that again, and reports it. */
function readFileTable(id: string, segmentPath: string): FileTable | undefined {
  try {
    const source = openSource(segmentPath);
    try {
      return new FileTable(new Container(id, source, new PageCache(1)));
    } finally {
      closeSource(source);
    }
  } catch {
    return undefined;
  }
}
