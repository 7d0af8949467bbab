// OpenDocument texts, spreadsheets and presentations, which share their paragraphs, tables and drawings.
import { encrypted } from "./causes";
import { formatCellAddress } from "./cell-address";
import type { Archive } from "./containers/archive";
import {
  findAncestor,
  getAttribute,
  getText,
  listChildren,
  readElements,
  visitElements,
  type XmlElement,
} from "./containers/xml";
import type { Paragraph, TextBuilder } from "./text-builder";

const MANIFEST = "META-INF/manifest.xml";
const CONTENT = "content.xml";
const STYLES = "styles.xml";
/** A run of spaces is stored as a count, which may be any number. */
const MAX_SPACES = 1000;

export async function readOpenDocument(archive: Archive, output: TextBuilder): Promise<void> {
  const files = archive.has(MANIFEST) ? await readElements(archive, MANIFEST, "file-entry") : [];
  if (files.some((file) => listChildren(file).some(({ name }) => name === "encryption-data")))
    throw encrypted();
  output.addParagraphs(await readMargins(archive));
  const body = new Body(output, await readCharts(archive, files));
  await visitElements(
    archive,
    CONTENT,
    ["p", "h", "tracked-changes", "table-row", "shapes", "page"],
    (element) => body.add(element),
  );
}

/** Headers and footers, each once. */
async function readMargins(archive: Archive): Promise<Set<string>> {
  const pages = archive.has(STYLES) ? await readElements(archive, STYLES, "master-page") : [];
  // On a master slide, placeholders and the notes page hold only prompts.
  const shown = pages
    .flatMap(listChildren)
    .filter(
      (part) =>
        getAttribute(part, "display") !== "false" && !getAttribute(part, "class") && part.name !== "notes",
    );
  return new Set(shown.flatMap((part) => readParagraphs(part)).map(({ text }) => text));
}

/** The titles and labels of each embedded chart or table, by its folder. */
async function readCharts(archive: Archive, files: XmlElement[]): Promise<Map<string, string[]>> {
  const charts = new Map<string, string[]>();
  for (const part of files.map((file) => getAttribute(file, "full-path") ?? "")) {
    if (!part.endsWith(`/${CONTENT}`) || !archive.has(part)) continue;
    const texts = new Set<string>();
    await visitElements(archive, part, ["p"], (paragraph) => {
      if (getAttribute(paragraph.parent, "value-type") !== "float") texts.add(readInline(paragraph, []));
    });
    charts.set(part.slice(0, -CONTENT.length - 1), [...texts]);
  }
  return charts;
}

/** Takes the body's elements in order, and counts its slides and rows. */
class Body {
  readonly #output: TextBuilder;
  readonly #charts: Map<string, string[]>;
  #slide = 0;
  #table: XmlElement | undefined;
  #row = 0;

  constructor(output: TextBuilder, charts: Map<string, string[]>) {
    this.#output = output;
    this.#charts = charts;
  }

  add(element: XmlElement): void {
    const table = findAncestor(element, "table");
    if (element.name === "page") this.#addSlide(element);
    else if (table?.parent?.name === "spreadsheet") this.#addToSheet(element, table);
    else this.#output.addAll(readParagraphs(element, this.#charts));
  }

  #addSlide(page: XmlElement): void {
    this.#output.locate({ slide: ++this.#slide });
    const shapes = listChildren(page);
    const title = shapes.find((shape) => getAttribute(shape, "class") === "title");
    const lines = title ? readParagraphs(title).map(({ text }) => text) : [];
    this.#output.addParagraph(lines.join("\n"), 1);
    for (const shape of shapes) if (shape !== title) this.#output.addAll(readParagraphs(shape, this.#charts));
  }

  #addToSheet(element: XmlElement, table: XmlElement): void {
    const sheet = getAttribute(table, "name") ?? "";
    this.#output.locate({ sheet });
    if (table !== this.#table) {
      this.#table = table;
      this.#row = 0;
      this.#output.addParagraph(sheet);
    }
    if (element.name === "table-row") this.#addRow(element, sheet);
    else this.#output.addAll(readParagraphs(element, this.#charts));
  }

  /** Equal rows and cells are stored once, with a count. Empty ones fill the sheet to its edge, and are only counted. */
  #addRow(row: XmlElement, sheet: string): void {
    const filled: { column: number; repeats: number; paragraphs: Paragraph[] }[] = [];
    let column = 0;
    for (const cell of listChildren(row)) {
      const repeats = readCount(cell, "number-columns-repeated");
      const paragraphs = this.#readCell(cell).filter(({ text }) => /[^\s\p{Cc}]/u.test(text));
      if (paragraphs.length > 0) filled.push({ column, repeats, paragraphs });
      column += repeats;
    }
    const end = this.#row + readCount(row, "number-rows-repeated");
    for (; filled.length > 0 && this.#row < end; this.#row++) {
      for (const { column: first, repeats, paragraphs } of filled) {
        for (let at = first; at < first + repeats; at++) {
          this.#output.locate({ sheet, cell: formatCellAddress(this.#row, at) });
          this.#output.addAll(paragraphs);
        }
      }
    }
    this.#row = end;
  }

  /** A cell's own paragraphs are its lines. Its comment and shapes follow them. */
  #readCell(cell: XmlElement): Paragraph[] {
    const asides: Paragraph[] = [];
    const lines: string[] = [];
    for (const child of listChildren(cell)) {
      if (child.name === "p") lines.push(readInline(child, asides));
      else asides.push(...readParagraphs(child, this.#charts));
    }
    return [{ text: lines.join("\n") }, ...asides];
  }
}

function readCount(element: XmlElement, attribute: string): number {
  return Math.max(1, Number.parseInt(getAttribute(element, attribute) ?? "") || 1);
}

function readParagraphs(element: XmlElement, charts?: Map<string, string[]>): Paragraph[] {
  // Deleted text is kept there.
  if (element.name === "tracked-changes") return [];
  if (element.name === "object") {
    const folder = getAttribute(element, "href")?.replace(/^\.\/|\/$/g, "") ?? "";
    return (charts?.get(folder) ?? []).map((text) => ({ text }));
  }
  if (element.name !== "p" && element.name !== "h")
    return listChildren(element).flatMap((child) => readParagraphs(child, charts));
  const asides: Paragraph[] = [];
  const text = readInline(element, asides, charts);
  return [
    element.name === "h" ? { text, headingLevel: readCount(element, "outline-level") } : { text },
    ...asides,
  ];
}

/** The text within a paragraph. What is seen beside it and must not cut it goes to `asides`. */
function readInline(element: XmlElement, asides: Paragraph[], charts?: Map<string, string[]>): string {
  let text = "";
  for (const child of element.children) {
    if (typeof child === "string") text += child.replace(/[ \t\r\n]+/g, " ");
    else if (child.name === "s") text += " ".repeat(Math.min(readCount(child, "c"), MAX_SPACES));
    else if (child.name === "tab") text += "\t";
    else if (child.name === "line-break") text += "\n";
    else if (child.name === "ruby-text") asides.push({ text: getText(child) });
    else if (isNested(child)) asides.push(...readParagraphs(child, charts));
    else text += readInline(child, asides, charts);
  }
  return text;
}

/** A note, a comment or a drawing. */
function isNested(element: XmlElement): boolean {
  return (
    ["note", "annotation", "frame", "p", "h"].includes(element.name) || !!getAttribute(element, "anchor-type")
  );
}
