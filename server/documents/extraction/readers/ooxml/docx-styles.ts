// Which of a Word document's paragraphs are headings.
import type { Archive } from "../containers/archive";
import { findChild, getAttribute, readElements, type XmlElement } from "../containers/xml";

/** Outline levels count from 0, and this one is body text. */
const BODY_LEVEL = 9;
/** A built-in style's id is in the writer's language ("1", "berschrift1"), but its name is always English. */
const HEADING_NAME = /^heading\s?([1-9])$/i;

export class HeadingStyles {
  readonly #styles: Map<string | undefined, XmlElement>;

  private constructor(styles: XmlElement[]) {
    this.#styles = new Map(styles.map((style) => [getAttribute(style, "styleId") ?? "", style]));
  }

  static async read(archive: Archive, part: string | undefined): Promise<HeadingStyles> {
    return new HeadingStyles(part === undefined ? [] : await readElements(archive, part, "style"));
  }

  /** The level, from 1, of a paragraph with these properties. Undefined for body text. */
  findLevel(properties: XmlElement | undefined): number | undefined {
    let level = readOutlineLevel(properties);
    const seen = new Set<string>();
    let id = readValue(properties, "pStyle");
    while (level === undefined && id !== undefined && !seen.has(id)) {
      seen.add(id);
      const style = this.#styles.get(id);
      level = readOutlineLevel(findChild(style, "pPr")) ?? parseStyleName(readValue(style, "name") ?? id);
      id = readValue(style, "basedOn");
    }
    return level !== undefined && level >= 0 && level < BODY_LEVEL ? level + 1 : undefined;
  }
}

const readValue = (element: XmlElement | undefined, name: string): string | undefined =>
  getAttribute(findChild(element, name), "val");

function readOutlineLevel(properties: XmlElement | undefined): number | undefined {
  const level = readValue(properties, "outlineLvl");
  return level === undefined ? undefined : Number.parseInt(level);
}

function parseStyleName(name: string): number | undefined {
  if (name.toLowerCase() === "title") return 0;
  const number = HEADING_NAME.exec(name)?.[1];
  return number === undefined ? undefined : Number(number) - 1;
}
