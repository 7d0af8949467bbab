// DrawingML, the text of shapes, tables, charts and SmartArt in all three of Office's formats.
import type { Archive } from "../containers/archive";
import { findAncestor, getText, visitElements, type XmlElement } from "../containers/xml";
import { listShownChildren, Relationships } from "./package";

/** The types of relationship that lead to a chart's or a diagram's text. */
export const GRAPHIC_TYPES = ["chart", "chartEx", "diagramData", "chartUserShapes"];

/** The paragraphs at or beneath an element. */
export function readDrawingParagraphs(element: XmlElement): string[] {
  return element.name === "p"
    ? [readRuns(element)]
    : listShownChildren(element).flatMap(readDrawingParagraphs);
}

function readRuns(element: XmlElement): string {
  if (element.name === "t") return getText(element);
  if (element.name === "br") return "\n";
  return listShownChildren(element).map(readRuns).join("");
}

/** A diagram's text, or a chart's titles and labels. Each series repeats the categories, so each text comes once. */
export async function readGraphic(archive: Archive, part: string): Promise<string[]> {
  const texts = new Set<string>();
  for (const source of [part, ...(await Relationships.read(archive, part)).listParts("chartUserShapes")]) {
    await visitElements(archive, source, ["p", "v", "strDim"], (element) => {
      if (element.name === "p") texts.add(readRuns(element));
      else if (element.name === "strDim") for (const label of readDimension(element)) texts.add(label);
      else if (!findAncestor(element, "numCache") && !findAncestor(element, "numLit"))
        texts.add(getText(element));
    });
  }
  return [...texts];
}

/** The categories of the kinds of chart that came with Office 2016. */
function readDimension(dimension: XmlElement): string[] {
  return listShownChildren(dimension)
    .filter(({ name }) => name === "lvl")
    .flatMap((level) => listShownChildren(level).map(getText));
}
