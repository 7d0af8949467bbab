import { ATOMS_PER_BLOCK } from "../format/atoms";
import { SECTIONS_PER_DICTIONARY } from "../format/blocks";
import {
  closeSource,
  Container,
  openSource,
  PAGE_SIZE,
  PageCache,
  type SegmentSource,
} from "../format/container";
import { FILE_TABLE_SECTIONS, FileTable } from "../format/file-table";
import type { PublishedSegment } from "../format/segment";
import { foldFileNames, signFileNames } from "./file-names";
import { FolderTable } from "./folder-table";

const DICTIONARIES = 4;
const BLOCK_TABLE_ROW_BYTES = 8;
/** Mostly only the few files in editors are looked up by path, which does not pay for a map of all paths. */
const MAX_LINEAR_SEARCHES = 256;

/** A section of a dictionary, as the kernel's page cache knows it. */
interface CachedSection {
  start: number;
  size: number;
  pageCount: number;
  /** Added to the number of one of its pages, this gives a key that no other page has. */
  keyBase: number;
}

let nextPageKey = 1;

/** A segment opened for searching, with caches of data derived from it. */
export class SegmentReader {
  readonly source: SegmentSource;
  readonly container: Container;
  readonly files: FileTable;
  readonly sections: CachedSection[];
  /** Most of its files may lie outside the folder that is searched. */
  readonly isPart: boolean = false;
  private foldedNames?: Buffer;
  private signatures?: Int32Array;
  private folderTable?: FolderTable;
  private readonly docIdsByPath = new Map<string, number>();

  /** Given an open segment, it reads that under another file table, and must not be closed. */
  constructor(
    id: string,
    location: PublishedSegment["location"] | { whole: SegmentReader; files: FileTable },
  ) {
    if (typeof location !== "string" && "whole" in location) {
      ({ source: this.source, container: this.container, sections: this.sections } = location.whole);
      this.files = location.files;
      this.isPart = true;
      return;
    }
    this.source = typeof location === "string" ? openSource(location) : { kind: "memory", bytes: location };
    try {
      this.container = new Container(id, this.source, new PageCache(1));
      this.files = new FileTable(this.container);
    } catch (error) {
      this.close();
      throw error;
    }
    this.sections = Array.from({ length: DICTIONARIES * SECTIONS_PER_DICTIONARY }, (_, kind) => {
      const { start, size } = this.container.section(FILE_TABLE_SECTIONS + kind);
      const firstPage = Math.floor(start / PAGE_SIZE);
      const pageCount = Math.ceil((start + size) / PAGE_SIZE) - firstPage;
      const keyBase = nextPageKey - firstPage;
      nextPageKey += pageCount;
      return { start, size, pageCount, keyBase };
    });
  }

  /** At least the number of atoms. Their block table is the first section. */
  get maxAtoms(): number {
    return (this.sections[0].size / BLOCK_TABLE_ROW_BYTES) * ATOMS_PER_BLOCK;
  }

  get names(): Buffer {
    return (this.foldedNames ??= foldFileNames(this.files.paths));
  }

  get nameSignatures(): Int32Array {
    return (this.signatures ??= signFileNames(this.names, this.files.count));
  }

  get folders(): FolderTable {
    return (this.folderTable ??= new FolderTable(this.files.paths));
  }

  /** The doc id of the file at `path`, or -1. */
  findDocId(path: string): number {
    const { docIdsByPath, files } = this;
    const known = docIdsByPath.get(path);
    if (known !== undefined || docIdsByPath.size >= MAX_LINEAR_SEARCHES) return known ?? -1;
    const docId = files.paths.indexOf(path);
    if (docIdsByPath.set(path, docId).size === MAX_LINEAR_SEARCHES)
      files.paths.forEach((each, eachDocId) => docIdsByPath.set(each, eachDocId));
    return docId;
  }

  close(): void {
    closeSource(this.source);
  }
}
