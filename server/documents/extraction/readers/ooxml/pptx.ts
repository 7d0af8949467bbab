// PowerPoint presentations. A slide's title comes first, then its other shapes, its notes and its comments.
import { damaged } from "../causes";
import type { Archive } from "../containers/archive";
import {
  findAll,
  getAttribute,
  getPrefixedAttribute,
  getText,
  readElements,
  type XmlElement,
} from "../containers/xml";
import type { TextBuilder } from "../text-builder";
import { GRAPHIC_TYPES, readDrawingParagraphs, readGraphic } from "./drawing";
import { listShownChildren, Relationships } from "./package";

const TITLES = ["title", "ctrTitle"];

interface Shape {
  /** The kind of placeholder that it fills, if it fills one. */
  placeholder: string | undefined;
  paragraphs: string[];
}

export async function readPptx(archive: Archive, main: string, output: TextBuilder): Promise<void> {
  const links = await Relationships.read(archive, main);
  // Sections list the slides again, in an element of the same name.
  const slides = (await readElements(archive, main, "sldIdLst")).slice(0, 1).flatMap(listShownChildren);
  const seenTemplates = new Set<string>();
  for (const [index, slide] of slides.entries()) {
    const part = links.findPart(getPrefixedAttribute(slide, "id"));
    if (part === undefined) throw damaged();
    const slideLinks = await Relationships.read(archive, part);
    output.locate({ slide: index + 1 });
    addSlideShapes(await readShapes(archive, part), output);
    for (const graphic of slideLinks.listParts(...GRAPHIC_TYPES))
      output.addParagraphs(await readGraphic(archive, graphic));
    output.addParagraphs(await readTemplates(archive, slideLinks.listParts("slideLayout"), seenTemplates));
    output.addParagraphs(await readRemarks(archive, slideLinks));
  }
}

function addSlideShapes(shapes: Shape[], output: TextBuilder): void {
  const title = shapes.find(({ placeholder }) => TITLES.includes(placeholder ?? ""));
  if (title) output.addParagraph(title.paragraphs.join("\n"), 1);
  for (const shape of shapes) if (shape !== title) output.addParagraphs(shape.paragraphs);
}

/** What layouts and their masters show on every slide, given with the first. Their placeholders hold only prompts. */
async function readTemplates(archive: Archive, parts: string[], seen: Set<string>): Promise<string[]> {
  const paragraphs: string[][] = [];
  for (const part of parts) {
    if (seen.has(part)) continue;
    seen.add(part);
    for (const shape of await readShapes(archive, part))
      if (!shape.placeholder) paragraphs.push(shape.paragraphs);
    const masters = (await Relationships.read(archive, part)).listParts("slideMaster");
    paragraphs.push(await readTemplates(archive, masters, seen));
  }
  return paragraphs.flat();
}

/** The speaker's notes, and comments: plain text before Office 365, paragraphs since. */
async function readRemarks(archive: Archive, links: Relationships): Promise<string[]> {
  const paragraphs: string[][] = [];
  for (const part of links.listParts("notesSlide"))
    for (const shape of await readShapes(archive, part)) paragraphs.push(shape.paragraphs);
  for (const part of links.listParts("comments")) {
    for (const body of await readElements(archive, part, "text", "txBody"))
      paragraphs.push(body.name === "text" ? [getText(body)] : readDrawingParagraphs(body));
  }
  return paragraphs.flat();
}

async function readShapes(archive: Archive, part: string): Promise<Shape[]> {
  const shapes = (await readElements(archive, part, "spTree")).flatMap(listShapes);
  return shapes.filter(({ placeholder }) => placeholder !== "sldNum");
}

function listShapes(element: XmlElement): Shape[] {
  if (element.name !== "sp" && element.name !== "graphicFrame")
    return listShownChildren(element).flatMap(listShapes);
  const mark = findAll(element, "ph").at(0);
  const placeholder = mark && (getAttribute(mark, "type") ?? "obj");
  return [{ placeholder, paragraphs: readDrawingParagraphs(element) }];
}
