// A layout is what an extracted text has beside its characters: its format, its headings and its locations. A workbook
// has a location for each cell, so they are looked up in the stored bytes. Numbers are little-endian uint32.
//   the header's length, then the header as JSON
//   a row per location: its offset in the text, its index in the header's `parts`, where its cell's name ends
//   the cells' names, end to end
// A cluster stores these bytes, so a change to them is a change to its mapping.
import type { HitLocation, LineLocation } from "../../../shared/search";
import { findPartitionIndex } from "../../platform/partition-point";
import { forEachLine } from "../lines";
import type { Heading } from "../outline/headings";
import type { ExtractedFormat } from "./detection";
import type { Extracted } from "./extracted";

interface Header {
  format: ExtractedFormat;
  headings?: Heading[];
  /** The distinct pages, slides and sheets. */
  parts: HitLocation[];
  rowCount: number;
}

const LENGTH_BYTES = 4;
const START = 0;
const PART = 4;
const CELL_END = 8;
const ROW_BYTES = 12;

export class Layout {
  private cachedHeader?: Header;

  constructor(readonly bytes: Buffer) {}

  /** Without `headings`, they are found in the text by its language, as in any text file. */
  static create(format: ExtractedFormat, { locations = [], headings }: Partial<Extracted> = {}): Layout {
    const partIds = new Map<string, number>();
    const parts: HitLocation[] = [];
    const rows = Buffer.alloc(ROW_BYTES * locations.length);
    let cells = "";
    for (const [row, { start, location }] of locations.entries()) {
      const { cell = "", ...part } = location;
      const key = JSON.stringify(part);
      const partId = partIds.get(key) ?? parts.push(part) - 1;
      partIds.set(key, partId);
      cells += cell;
      rows.writeUInt32LE(start, ROW_BYTES * row + START);
      rows.writeUInt32LE(partId, ROW_BYTES * row + PART);
      rows.writeUInt32LE(cells.length, ROW_BYTES * row + CELL_END);
    }
    const header = Buffer.from(
      JSON.stringify({ format, headings, parts, rowCount: locations.length } satisfies Header),
    );
    const length = Buffer.alloc(LENGTH_BYTES);
    length.writeUInt32LE(header.length);
    return new Layout(Buffer.concat([length, header, rows, Buffer.from(cells, "latin1")]));
  }

  get format(): ExtractedFormat {
    return this.header.format;
  }

  get headings(): Heading[] | undefined {
    return this.header.headings;
  }

  locate(offset: number): HitLocation | undefined {
    const { bytes, rowsStart } = this;
    const { parts, rowCount } = this.header;
    const read = (row: number, field: number): number =>
      bytes.readUInt32LE(rowsStart + ROW_BYTES * row + field);
    const row = findPartitionIndex(rowCount, (each) => read(each, START) <= offset) - 1;
    if (row < 0) return undefined;
    const cellsStart = rowsStart + ROW_BYTES * rowCount;
    const cellStart = row > 0 ? read(row - 1, CELL_END) : 0;
    const cell = bytes.toString("latin1", cellsStart + cellStart, cellsStart + read(row, CELL_END));
    const location = { ...parts[read(row, PART)], ...(cell !== "" && { cell }) };
    return Object.keys(location).length > 0 ? location : undefined;
  }

  /** The lines of the text at which the location changes. */
  locateLines(text: string): LineLocation[] {
    const locations: LineLocation[] = [];
    let [line, lastKey] = [0, "{}"];
    forEachLine(text, (_, start) => {
      const location = this.locate(start) ?? {};
      const key = JSON.stringify(location);
      if (key !== lastKey) locations.push({ line, location });
      [line, lastKey] = [line + 1, key];
    });
    return locations;
  }

  private get rowsStart(): number {
    return LENGTH_BYTES + this.bytes.readUInt32LE(0);
  }

  private get header(): Header {
    return (this.cachedHeader ??= JSON.parse(
      this.bytes.toString("utf8", LENGTH_BYTES, this.rowsStart),
    ) as Header);
  }
}
