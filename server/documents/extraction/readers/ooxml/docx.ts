// Word documents. Headers and footers come first, under no heading. A text box, chart, note or comment follows the
// paragraph that holds it, and so stands under the same heading.
import type { Archive } from "../containers/archive";
import {
  findChild,
  getAttribute,
  getPrefixedAttribute,
  getText,
  visitElements,
  type XmlElement,
} from "../containers/xml";
import type { Paragraph, TextBuilder } from "../text-builder";
import { HeadingStyles } from "./docx-styles";
import { GRAPHIC_TYPES, readGraphic } from "./drawing";
import { listShownChildren, Relationships } from "./package";

const BLOCKS = ["p", "AlternateContent"];
const NOTES = ["footnote", "endnote", "comment"];
/** Tracked removals, and properties, where a `tab` is a tab stop. */
const UNSEEN = new Set(["del", "moveFrom", "pPr", "rPr"]);
const CHARACTERS = new Map([
  ["tab", "\t"],
  ["ptab", "\t"],
  ["br", "\n"],
  ["cr", "\n"],
  ["noBreakHyphen", "-"],
]);
/** Word's older form of ruby is a field: EQ … \o\ad(\s\up 9(reading),base). */
const RUBY_FIELD = /^\s*EQ\b.*?\\s\\up\s*\d+\(([^()]*)\)[,;]([^()]*)\)/s;

/** Paragraphs that are kept in other parts, by the note's kind and id or by the graphic's part. */
type Attachments = Map<string, string[]>;

export async function readDocx(archive: Archive, main: string, output: TextBuilder): Promise<void> {
  const links = await Relationships.read(archive, main);
  const styles = await HeadingStyles.read(archive, links.listParts("styles").at(0));
  const attachments = await readAttachments(archive, links);

  // Each section has up to three headers and three footers, which mostly say the same.
  const margins = new Set<string>();
  for (const part of links.listParts("header", "footer")) {
    await visitElements(archive, part, BLOCKS, (block) => {
      for (const text of readPlainParagraphs(block)) margins.add(text);
    });
  }
  output.addParagraphs(margins);

  const imports = await readImports(archive, links);
  await visitElements(archive, main, [...BLOCKS, "altChunk"], (block) => {
    output.addAll(imports.get(links.findPart(getPrefixedAttribute(block, "id"))) ?? []);
    for (const { element, text, asides, references } of readParagraphs(block)) {
      output.addParagraph(text, styles.findLevel(findChild(element, "pPr")));
      output.addParagraphs(asides);
      for (const reference of references) {
        const key = links.findPart(reference) ?? reference;
        output.addParagraphs(attachments.get(key) ?? []);
        attachments.delete(key);
      }
    }
  });
  for (const unplaced of attachments.values()) output.addParagraphs(unplaced);
}

async function readAttachments(archive: Archive, links: Relationships): Promise<Attachments> {
  const attachments: Attachments = new Map();
  for (const part of links.listParts("footnotes", "endnotes", "comments")) {
    await visitElements(archive, part, NOTES, (note) => {
      attachments.set(toNoteKey(note.name, note), readPlainParagraphs(note));
    });
  }
  for (const part of links.listParts(...GRAPHIC_TYPES))
    attachments.set(part, await readGraphic(archive, part));
  return attachments;
}

/** By part. Few documents have any, so the HTML parser is loaded only for those. */
async function readImports(
  archive: Archive,
  links: Relationships,
): Promise<Map<string | undefined, Paragraph[]>> {
  const imports = new Map<string | undefined, Paragraph[]>();
  for (const part of links.listParts("aFChunk"))
    imports.set(part, await (await import("./docx-imports")).readImport(archive, part));
  return imports;
}

const toNoteKey = (kind: string, element: XmlElement): string =>
  `${kind}#${getAttribute(element, "id") ?? ""}`;

function readParagraphs(element: XmlElement): ParagraphReader[] {
  if (element.name === "p") return [new ParagraphReader(element)];
  return listShownChildren(element).flatMap(readParagraphs);
}

function readPlainParagraphs(element: XmlElement): string[] {
  return readParagraphs(element).flatMap(({ text, asides }) => [text, ...asides]);
}

class ParagraphReader {
  readonly element: XmlElement;
  text = "";
  /** What is seen beside the text and must not cut it: text boxes, WordArt and ruby's readings. */
  readonly asides: string[] = [];
  /** Notes' keys, and the ids of relationships to graphics. */
  readonly references: string[] = [];
  /** The fields that are open, each with its code until its result begins. */
  readonly #fields: { code: string | undefined }[] = [];

  constructor(element: XmlElement) {
    this.element = element;
    this.#readChildren(element);
  }

  #readChildren(element: XmlElement): void {
    for (const child of listShownChildren(element)) if (!UNSEEN.has(child.name)) this.#read(child);
  }

  #read(element: XmlElement): void {
    switch (element.name) {
      case "t":
        this.#append(getText(element));
        break;
      case "instrText":
        this.#appendCode(getText(element));
        break;
      case "fldChar":
        this.#markField(getAttribute(element, "fldCharType"));
        break;
      case "rt":
        this.asides.push(new ParagraphReader(element).text);
        break;
      case "textpath":
        this.asides.push(getAttribute(element, "string") ?? "");
        break;
      case "p":
        this.#addInner(new ParagraphReader(element));
        break;
      case "footnoteReference":
      case "endnoteReference":
      case "commentReference":
        this.references.push(toNoteKey(element.name.replace("Reference", ""), element));
        break;
      case "chart":
      case "relIds":
        this.references.push(
          getPrefixedAttribute(element, "id") ?? getPrefixedAttribute(element, "dm") ?? "",
        );
        break;
      default:
        this.#append(CHARACTERS.get(element.name) ?? "");
        this.#readChildren(element);
    }
  }

  #addInner({ text, asides, references }: ParagraphReader): void {
    this.asides.push(text, ...asides);
    this.references.push(...references);
  }

  /** The result of a field that stands in another's code is not shown. */
  #append(text: string): void {
    if (this.#fields.every(({ code }) => code === undefined)) this.text += text;
  }

  #appendCode(code: string): void {
    const field = this.#fields.at(-1);
    if (field?.code !== undefined) field.code += code;
  }

  #markField(mark: string | undefined): void {
    if (mark === "begin") return void this.#fields.push({ code: "" });
    const ruby = RUBY_FIELD.exec(this.#fields.pop()?.code ?? "");
    if (mark === "separate") this.#fields.push({ code: undefined });
    if (!ruby) return;
    this.asides.push(ruby[1]);
    this.#append(ruby[2]);
  }
}
