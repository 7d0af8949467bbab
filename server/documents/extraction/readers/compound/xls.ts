// Excel workbooks up to 2003. Each sheet gives its name and its cells by rows, each with its comments.
import { type CellObject, read, set_cptable, SSF, type WorkBook } from "@e965/xlsx";
import * as codePages from "@e965/xlsx/dist/cpexcel.full.mjs";
import { encrypted } from "../causes";
import { formatCellAddress } from "../cell-address";
import { findBuiltInPattern, formatNumber } from "../number-formats";
import type { TextBuilder } from "../text-builder";

// Text is in a code page before Excel 97.
set_cptable(codePages);

/** The library puts its own American pattern where a workbook names one by number. */
const BUILT_IN_IDS = new Map(
  Object.entries((SSF as { get_table(): Record<number, string> }).get_table())
    .map(([id, pattern]): [string, number] => [pattern, Number(id)])
    .reverse(),
);

export function readXls(file: Buffer, output: TextBuilder): void {
  const workbook = parseWorkbook(file);
  const isFrom1904 = workbook.Workbook?.WBProps?.date1904 ?? false;
  for (const sheet of workbook.SheetNames) {
    output.locate({ sheet });
    output.addParagraph(sheet);
    const rows = (workbook.Sheets[sheet] as { "!data"?: CellObject[][] } | undefined)?.["!data"] ?? [];
    // Both arrays have holes, which forEach passes over.
    rows.forEach((cells, row) =>
      cells.forEach((cell, column) => {
        output.locate({ sheet, cell: formatCellAddress(row, column) });
        output.addParagraph(showCell(cell, isFrom1904));
        output.addParagraphs(cell.c?.map((comment) => comment.t) ?? []);
      }),
    );
  }
}

function parseWorkbook(file: Buffer): WorkBook {
  try {
    return read(file, { dense: true, cellNF: true, cellFormula: false, cellHTML: false });
  } catch (error) {
    throw error instanceof Error && /password|encrypt/i.test(error.message) ? encrypted() : error;
  }
}

function showCell({ t: type, v: value, w: shown, z: pattern }: CellObject, isFrom1904: boolean): string {
  if (typeof value === "string") return value;
  if (type !== "n" || typeof value !== "number") return shown ?? "";
  const own = typeof pattern === "string" ? pattern : undefined;
  return formatNumber(value, findBuiltInPattern(BUILT_IN_IDS.get(own ?? "") ?? 0) ?? own, isFrom1904);
}
