// A segment's file metadata, by doc id. Two sections:
//   strings  deflated JSON, which preserves the lone surrogates that encode a file name's invalid bytes
//   numbers  a row of float64 per document: size, modified, stamp, length, weight, role, whether it
//            has headings, index of its decoding
import { deflateRawSync, inflateRawSync } from "node:zlib";
import type { ExtractedFormat } from "../../../documents/extraction/detection";
import type { FileEntry } from "../../../platform/file-entry";
import { alignedCopy } from "./bytes";
import type { Container } from "./container";

/** How a file was decoded. Most files share the same one, so each is stored once. */
export interface Decoding {
  encoding: string;
  doubtful?: boolean;
  /** Not all of it is in `encoding`. Without this, a search need not look for other encodings. */
  mixed?: boolean;
  /** It has escapes, wraps or ignorable characters. Without this, a search need not look for them. */
  hasReading?: boolean;
  /** What its text was extracted from, as `Hit.document` names it. */
  format?: ExtractedFormat;
  /** The setting that influenced how it was read. When it changes, the file is indexed again. */
  setting?: string;
  /** Why the file has no text in the index. */
  skipped?: string;
  /** Extracting it again would be skipped in the same way. */
  isLasting?: boolean;
}

export interface FileRecord extends FileEntry {
  /** The document length for BM25, in words and CJK characters. */
  length: number;
  weight: number;
  /** Its position in ROLES. */
  role: number;
  /** Its prominent terms are those of headings, not of definitions. */
  hasHeadings: boolean;
  decoding: Decoding;
}

interface StoredStrings {
  paths: string[];
  /** The distinct decodings. The key is part of the stored format. */
  readings: Decoding[];
}

export const FILE_TABLE_SECTIONS = 2;
const SIZE = 0;
const MODIFIED = 1;
const STAMP = 2;
const LENGTH = 3;
const WEIGHT = 4;
const ROLE = 5;
const HAS_HEADINGS = 6;
const DECODING = 7;
const ROW_LENGTH = 8;
/** Most tables fit in one chunk, which saves joining many. */
const INFLATE_CHUNK_BYTES = 1 << 20;

export function writeFileTable(files: FileRecord[]): Buffer[] {
  const decodingIds = new Map<string, number>();
  const strings: StoredStrings = { paths: files.map((record) => record.path), readings: [] };
  const internDecoding = (decoding: Decoding): number => {
    const key = JSON.stringify(decoding);
    const id = decodingIds.get(key) ?? strings.readings.push(decoding) - 1;
    decodingIds.set(key, id);
    return id;
  };
  const numbers = files.flatMap((record) => [
    record.size,
    record.modified,
    record.stamp,
    record.length,
    record.weight,
    record.role,
    Number(record.hasHeadings),
    internDecoding(record.decoding),
  ]);
  return [
    deflateRawSync(JSON.stringify(strings), { level: 1 }),
    Buffer.from(new Float64Array(numbers).buffer),
  ];
}

interface Columns {
  paths: string[];
  decodings: Decoding[];
  numbers: Float64Array;
}

function readColumns(container: Container): Columns {
  const json = inflateRawSync(container.section(0).readAll(), { chunkSize: INFLATE_CHUNK_BYTES });
  const strings = JSON.parse(json.toString()) as StoredStrings;
  const numbers = new Float64Array(alignedCopy(container.section(1).readAll()));
  return { paths: strings.paths, decodings: strings.readings, numbers };
}

export class FileTable {
  readonly paths: string[];
  private readonly decodings: Decoding[];
  private readonly numbers: Float64Array;

  constructor(source: Container | Columns) {
    const { paths, decodings, numbers } = "paths" in source ? source : readColumns(source);
    this.paths = paths;
    this.decodings = decodings;
    this.numbers = numbers;
  }

  /** The same files under other paths. A role follows from a path. */
  withPaths(paths: string[], findRole: (path: string) => number): FileTable {
    const numbers = this.numbers.slice();
    paths.forEach((path, docId) => (numbers[ROW_LENGTH * docId + ROLE] = findRole(path)));
    return new FileTable({ paths, decodings: this.decodings, numbers });
  }

  get count(): number {
    return this.paths.length;
  }

  size(docId: number): number {
    return this.numbers[ROW_LENGTH * docId + SIZE];
  }

  modified(docId: number): number {
    return this.numbers[ROW_LENGTH * docId + MODIFIED];
  }

  stamp(docId: number): number {
    return this.numbers[ROW_LENGTH * docId + STAMP];
  }

  docLength(docId: number): number {
    return this.numbers[ROW_LENGTH * docId + LENGTH];
  }

  weight(docId: number): number {
    return this.numbers[ROW_LENGTH * docId + WEIGHT];
  }

  role(docId: number): number {
    return this.numbers[ROW_LENGTH * docId + ROLE];
  }

  hasHeadings(docId: number): boolean {
    return this.numbers[ROW_LENGTH * docId + HAS_HEADINGS] > 0;
  }

  decoding(docId: number): Decoding {
    return this.decodings[this.numbers[ROW_LENGTH * docId + DECODING]];
  }

  entry(docId: number): FileEntry {
    return {
      path: this.paths[docId],
      size: this.size(docId),
      modified: this.modified(docId),
      stamp: this.stamp(docId),
    };
  }

  record(docId: number): FileRecord {
    return {
      ...this.entry(docId),
      length: this.docLength(docId),
      weight: this.weight(docId),
      role: this.role(docId),
      hasHeadings: this.hasHeadings(docId),
      decoding: this.decoding(docId),
    };
  }
}
