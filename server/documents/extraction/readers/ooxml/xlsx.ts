// Excel workbooks. Each sheet gives its name, its cells by rows, and then its comments, text boxes, charts and headers.
import { damaged } from "../causes";
import { formatCellAddress, parseColumn } from "../cell-address";
import type { Archive } from "../containers/archive";
import {
  findAll,
  findChild,
  getAttribute,
  getPrefixedAttribute,
  getText,
  listChildren,
  readElements,
  visitElements,
  type XmlElement,
} from "../containers/xml";
import { findBuiltInPattern, formatNumber } from "../number-formats";
import type { TextBuilder } from "../text-builder";
import { GRAPHIC_TYPES, readDrawingParagraphs, readGraphic } from "./drawing";
import { Relationships } from "./package";

const ANCHORS = ["twoCellAnchor", "oneCellAnchor", "absoluteAnchor", "AlternateContent"];
/** In a header: a font, a colour, a size, or a letter for a section, a style or a field. */
const HEADER_CODE = /&(?:"[^"]*"|K[\da-f]{2}[\da-f+-][\da-f]{3}|\d+|.)/gi;

interface Workbook {
  archive: Archive;
  strings: string[];
  /** The number format of each cell style. */
  patterns: (string | undefined)[];
  isFrom1904: boolean;
}

export async function readXlsx(archive: Archive, main: string, output: TextBuilder): Promise<void> {
  const links = await Relationships.read(archive, main);
  const elements = await readElements(archive, main, "workbookPr", "sheet");
  const workbook: Workbook = {
    archive,
    strings: await readSharedStrings(archive, links),
    patterns: await readPatterns(archive, links),
    isFrom1904: elements.some((element) => ["1", "true"].includes(element.attributes.date1904)),
  };
  for (const element of elements.filter(({ name }) => name === "sheet")) {
    const id = getPrefixedAttribute(element, "id");
    // A module of macros is listed as a sheet that has no part.
    if (id === "") continue;
    const part = links.findPart(id);
    if (part === undefined) throw damaged();
    await readSheet(workbook, part, unescape(getAttribute(element, "name") ?? ""), output);
  }
}

async function readSharedStrings(archive: Archive, links: Relationships): Promise<string[]> {
  const strings: string[] = [];
  for (const part of links.listParts("sharedStrings"))
    await visitElements(archive, part, ["si"], (item) => strings.push(readRichText(item)));
  return strings;
}

async function readPatterns(archive: Archive, links: Relationships): Promise<Workbook["patterns"]> {
  const part = links.listParts("styles").at(0);
  const lists = part === undefined ? [] : await readElements(archive, part, "numFmts", "cellXfs");
  const own = new Map(
    lists
      .flatMap((list) => findAll(list, "numFmt"))
      .map(({ attributes }) => [attributes.numFmtId, attributes.formatCode]),
  );
  return lists
    .flatMap((list) => findAll(list, "xf"))
    .map(({ attributes: { numFmtId } }) => own.get(numFmtId) ?? findBuiltInPattern(Number(numFmtId)));
}

async function readSheet(
  workbook: Workbook,
  part: string,
  sheet: string,
  output: TextBuilder,
): Promise<void> {
  const { archive } = workbook;
  output.locate({ sheet });
  output.addParagraph(sheet);
  const margins = new Set<string>();
  let row = -1;
  await visitElements(archive, part, ["row", "headerFooter"], (element) => {
    if (element.name === "headerFooter") {
      for (const text of listChildren(element).flatMap(readHeader)) margins.add(text);
    } else if (element.parent?.name === "sheetData") {
      // A row or a cell that does not say where it is follows the last.
      row = Number(getAttribute(element, "r") ?? row + 2) - 1;
      let column = -1;
      for (const cell of findAll(element, "c")) {
        const address = getAttribute(cell, "r");
        column = address === undefined ? column + 1 : parseColumn(address);
        output.locate({ sheet, cell: address ?? formatCellAddress(row, column) });
        output.addParagraph(readCell(cell, workbook));
      }
    }
  });
  const links = await Relationships.read(archive, part);
  await addComments(archive, links, sheet, output);
  for (const drawing of links.listParts("drawing")) await addDrawing(archive, drawing, sheet, output);
  output.locate({ sheet });
  output.addParagraphs(margins);
}

function readCell(cell: XmlElement, { strings, patterns, isFrom1904 }: Workbook): string {
  const inline = findChild(cell, "is");
  if (inline) return readRichText(inline);
  const value = getText(findChild(cell, "v"));
  if (value === "") return "";
  switch (getAttribute(cell, "t") ?? "n") {
    case "s":
      return strings.at(Number(value)) ?? "";
    case "b":
      return value === "0" || value === "false" ? "FALSE" : "TRUE";
    case "d":
      return value.replace(/T00:00:00(?:\.0+)?Z?$/, "");
    case "n":
      if (!Number.isFinite(Number(value))) return value;
      return formatNumber(Number(value), patterns.at(Number(getAttribute(cell, "s") ?? 0)), isFrom1904);
    default:
      return unescape(value);
  }
}

/** Leaves out `rPh`, the phonetic guide: the keys that were typed into the input method. */
function readRichText(element: XmlElement): string {
  const texts = findAll(element, "t", "rPh").filter(({ name }) => name === "t");
  return unescape(texts.map(getText).join(""));
}

/** Excel writes a character that XML cannot hold as _x000D_. */
function unescape(text: string): string {
  return text.replace(/_x([\da-f]{4})_/gi, (_, code: string) =>
    String.fromCharCode(Number.parseInt(code, 16)),
  );
}

/** Its left, centre and right sections. */
function readHeader(header: XmlElement): string[] {
  const decode = (code: string): string => (code === "&&" ? "&" : /^&[LCR]$/.test(code) ? "\n" : "");
  return unescape(getText(header)).replace(HEADER_CODE, decode).split("\n");
}

/** A threaded comment is also stored as a plain one, for older programs, behind a notice. */
async function addComments(
  archive: Archive,
  links: Relationships,
  sheet: string,
  output: TextBuilder,
): Promise<void> {
  const threaded = new Set<string>();
  for (const part of [...links.listParts("threadedComment"), ...links.listParts("comments")]) {
    await visitElements(archive, part, ["threadedComment", "comment"], (comment) => {
      const cell = comment.attributes.ref;
      const text = findChild(comment, "text");
      output.locate({ sheet, cell });
      if (comment.name === "threadedComment") {
        threaded.add(cell);
        output.addParagraph(getText(text));
      } else if (text && !threaded.has(cell)) output.addParagraph(readRichText(text));
    });
  }
}

/** A text box is at the cell under its top left corner. */
async function addDrawing(archive: Archive, part: string, sheet: string, output: TextBuilder): Promise<void> {
  await visitElements(archive, part, ANCHORS, (anchor) => {
    const corner = findAll(anchor, "from").at(0);
    const [row, column] = ["row", "col"].map((name) => Number(getText(findChild(corner, name))));
    output.locate(corner ? { sheet, cell: formatCellAddress(row, column) } : { sheet });
    output.addParagraphs(readDrawingParagraphs(anchor));
  });
  output.locate({ sheet });
  for (const graphic of (await Relationships.read(archive, part)).listParts(...GRAPHIC_TYPES))
    output.addParagraphs(await readGraphic(archive, graphic));
}
