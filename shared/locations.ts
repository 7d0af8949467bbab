import type { HitLocation } from "./search";

/** The words for each numbered part of a file, in the reader's language. Each is given a number from 1. */
export type LocationWording = Record<"page" | "slide" | "notebookCell", (number: number) => string>;

/** For agents and the command line, which are always in English. */
export const ENGLISH_WORDING: LocationWording = {
  page: (number) => `page ${number}`,
  slide: (number) => `slide ${number}`,
  notebookCell: (number) => `cell ${number}`,
};

/** As "page 12", "slide 3", "Sheet1!B7" or "cell 4". */
export function describeLocation(location: HitLocation, wording: LocationWording): string {
  const { page, slide, sheet, cell, notebookCell } = location;
  if (page !== undefined) return wording.page(page);
  if (slide !== undefined) return wording.slide(slide);
  if (notebookCell !== undefined) return wording.notebookCell(notebookCell + 1);
  if (sheet === undefined || cell === undefined) return sheet ?? cell ?? "";
  // Quoted as in a formula, so that it can be pasted into a spreadsheet's name box.
  return `${/^[\p{L}_][\p{L}\p{N}_]*$/u.test(sheet) ? sheet : `'${sheet.replaceAll("'", "''")}'`}!${cell}`;
}
