// A segment's files, by number. Two sections: the texts as deflated JSON, which keeps the lone surrogates that stand
// for a name's odd bytes, and the numbers.
import { deflateRawSync, inflateRawSync } from "node:zlib";
import type { FileEntry } from "../../../platform/file-entry";
import { ownCopyOf } from "./bytes";
import type { Container } from "./container";

/** How a file was read. Most files share one. */
export interface Decoding {
  encoding: string;
  doubtful?: boolean;
  /** The setting that had a say in the encoding; when it changes the file is read again. */
  setting?: string;
  /** Why the file has no text in the index. */
  skipped?: string;
}

export interface FileRecord extends FileEntry {
  /** Words and CJK characters. */
  length: number;
  weight: number;
  decoding: Decoding;
}

interface Texts {
  paths: string[];
  readings: Decoding[];
}

export const FILE_TABLE_SECTIONS = 2;
const SIZE = 0;
const MODIFIED = 1;
const STAMP = 2;
const LENGTH = 3;
const WEIGHT = 4;
const READING = 5;
const ROW = 6;

export function writeFileTable(files: FileRecord[]): Buffer[] {
  const readingNumbers = new Map<string, number>();
  const texts: Texts = { paths: files.map((file) => file.path), readings: [] };
  const numberOf = (decoding: Decoding): number => {
    const key = JSON.stringify(decoding);
    const number = readingNumbers.get(key) ?? texts.readings.push(decoding) - 1;
    readingNumbers.set(key, number);
    return number;
  };
  const numbers = files.flatMap((file) => [
    file.size,
    file.modified,
    file.stamp,
    file.length,
    file.weight,
    numberOf(file.decoding),
  ]);
  return [deflateRawSync(JSON.stringify(texts), { level: 1 }), Buffer.from(new Float64Array(numbers).buffer)];
}

export class FileTable {
  readonly paths: string[];
  private readonly readings: Decoding[];
  private readonly numbers: Float64Array;

  constructor(container: Container) {
    const texts = JSON.parse(inflateRawSync(container.section(0).whole()).toString()) as Texts;
    this.paths = texts.paths;
    this.readings = texts.readings;
    this.numbers = new Float64Array(ownCopyOf(container.section(1).whole()));
  }

  get count(): number {
    return this.paths.length;
  }

  sizeOf(file: number): number {
    return this.numbers[ROW * file + SIZE];
  }

  modifiedOf(file: number): number {
    return this.numbers[ROW * file + MODIFIED];
  }

  stampOf(file: number): number {
    return this.numbers[ROW * file + STAMP];
  }

  lengthOf(file: number): number {
    return this.numbers[ROW * file + LENGTH];
  }

  weightOf(file: number): number {
    return this.numbers[ROW * file + WEIGHT];
  }

  readingOf(file: number): Decoding {
    return this.readings[this.numbers[ROW * file + READING]];
  }

  entryOf(file: number): FileEntry {
    return {
      path: this.paths[file],
      size: this.sizeOf(file),
      modified: this.modifiedOf(file),
      stamp: this.stampOf(file),
    };
  }

  recordOf(file: number): FileRecord {
    return {
      ...this.entryOf(file),
      length: this.lengthOf(file),
      weight: this.weightOf(file),
      decoding: this.readingOf(file),
    };
  }
}
