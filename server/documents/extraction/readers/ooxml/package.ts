// What docx, xlsx and pptx share: parts that are found by their relationships, and content given in two forms.
import { posix } from "node:path";
import { damaged } from "../causes";
import { type Archive, resolvePart, toPartKey } from "../containers/archive";
import {
  findAll,
  getAttribute,
  getText,
  listChildren,
  readElements,
  type XmlElement,
} from "../containers/xml";

const CONTENT_TYPES = "[Content_Types].xml";

interface Relationship {
  id: string;
  /** The last word of the type's URI, which transitional and strict OOXML share. */
  type: string;
  part: string;
}

/** The links from one part to others in the same file. */
export class Relationships {
  readonly #all: Relationship[];
  readonly #byId: Map<string | undefined, Relationship>;

  private constructor(all: Relationship[]) {
    this.#all = all;
    this.#byId = new Map(all.map((relationship) => [relationship.id, relationship]));
  }

  static async read(archive: Archive, source: string): Promise<Relationships> {
    const list = posix.join(posix.dirname(source), "_rels", `${posix.basename(source)}.rels`);
    const elements = archive.has(list) ? await readElements(archive, list, "Relationship") : [];
    const all = elements
      .filter(({ attributes }) => attributes.TargetMode !== "External")
      .map(
        ({
          attributes: { Id, Type = "", Target = "" },
        }: {
          attributes: Partial<Record<string, string>>;
        }) => ({
          id: Id ?? "",
          type: posix.basename(Type),
          part: resolvePart(source, Target),
        }),
      );
    return new Relationships(all.filter(({ part }) => archive.has(part)));
  }

  findPart(id: string | undefined): string | undefined {
    return this.#byId.get(id)?.part;
  }

  listParts(...types: string[]): string[] {
    return [...new Set(this.#all.filter(({ type }) => types.includes(type)).map(({ part }) => part))];
  }
}

export async function findMainPart(archive: Archive): Promise<string> {
  const main = (await Relationships.read(archive, "")).listParts("officeDocument").at(0);
  if (main === undefined) throw damaged();
  return main;
}

/** By the main part's content type. That of a file with macros names the program; the others name its language. */
export async function detectProgram(
  archive: Archive,
  main: string,
): Promise<"word" | "excel" | "powerpoint" | undefined> {
  const types = archive.has(CONTENT_TYPES) ? await readElements(archive, CONTENT_TYPES, "Override") : [];
  const own = types.find((type) => toPartKey(getAttribute(type, "PartName") ?? "") === toPartKey(main));
  // Some writers give it as the default for .xml, and then the part's name tells.
  const clue = getAttribute(own, "ContentType") ?? main;
  if (/spreadsheetml|excel|workbook/i.test(clue)) return "excel";
  if (/presentation|powerpoint/i.test(clue)) return "powerpoint";
  return /word|document/i.test(clue) ? "word" : undefined;
}

/** An element's children. Of an AlternateContent's, which say the same for programs of different ages, only one. */
export function listShownChildren(element: XmlElement): XmlElement[] {
  const children = listChildren(element);
  if (element.name !== "AlternateContent") return children;
  const hasText = (branch: XmlElement): boolean => findAll(branch, "t").some((text) => getText(text) !== "");
  const shown = children.find(hasText) ?? children.at(0);
  return shown ? [shown] : [];
}
