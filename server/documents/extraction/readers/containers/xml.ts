// Reads an XML part as a stream of small trees, so that a large part is never in memory whole.
// Names lose their prefixes: writers choose their own, and strict OOXML has other namespaces for the same names.
import { SaxesParser } from "saxes";
import type { Archive } from "./archive";

export interface XmlElement {
  name: string;
  /** By their names as written. */
  attributes: Record<string, string>;
  /** Empty in an element that only surrounds those that were asked for. */
  children: (XmlElement | string)[];
  parent: XmlElement | undefined;
}

/** Faults that leave the structure whole. The parser reads no DTD, so an entity declared there stays as written. */
const HARMLESS_FAULT = /disallowed character\.|undefined entity|malformed character entity/;

/** Calls `visit` with each outermost element that has one of `names`, in order. */
export async function visitElements(
  archive: Archive,
  part: string,
  names: readonly string[],
  visit: (element: XmlElement) => void,
): Promise<void> {
  const parser = new SaxesParser({ xmlns: false, position: false } as const);
  let current: XmlElement | undefined;
  let wanted: XmlElement | undefined;
  const addText = (text: string): void => {
    if (wanted) current?.children.push(text);
  };
  parser.on("opentag", ({ name, attributes }) => {
    const element = { name: name.slice(name.indexOf(":") + 1), attributes, children: [], parent: current };
    if (wanted) current?.children.push(element);
    else if (names.includes(element.name)) wanted = element;
    current = element;
  });
  parser.on("closetag", () => {
    if (wanted && current === wanted) {
      visit(wanted);
      wanted = undefined;
    }
    current = current?.parent;
  });
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("error", (error) => {
    if (!HARMLESS_FAULT.test(error.message)) throw error;
  });
  for await (const text of archive.readText(part)) parser.write(text);
  parser.close();
}

/** The same elements as a list, for a part that is small. */
export async function readElements(
  archive: Archive,
  part: string,
  ...names: string[]
): Promise<XmlElement[]> {
  const elements: XmlElement[] = [];
  await visitElements(archive, part, names, (element) => elements.push(element));
  return elements;
}

export function getAttribute(element: XmlElement | undefined, name: string): string | undefined {
  return element?.attributes[name] ?? getPrefixedAttribute(element, name);
}

/** Tells `r:id` from an `id` beside it. */
export function getPrefixedAttribute(element: XmlElement | undefined, name: string): string | undefined {
  const suffix = `:${name}`;
  for (const key in element?.attributes) if (key.endsWith(suffix)) return element.attributes[key];
  return undefined;
}

export function listChildren(element: XmlElement): XmlElement[] {
  return element.children.filter((child) => typeof child !== "string");
}

export function findChild(element: XmlElement | undefined, name: string): XmlElement | undefined {
  return element?.children.find(
    (child): child is XmlElement => typeof child !== "string" && child.name === name,
  );
}

/** The outermost descendants that have one of `names`. */
export function findAll(element: XmlElement, ...names: string[]): XmlElement[] {
  return listChildren(element).flatMap((child) =>
    names.includes(child.name) ? child : findAll(child, ...names),
  );
}

export function findAncestor({ parent }: XmlElement, name: string): XmlElement | undefined {
  return !parent || parent.name === name ? parent : findAncestor(parent, name);
}

export function getText(node: XmlElement | string | undefined): string {
  return typeof node === "string" ? node : (node?.children.map(getText).join("") ?? "");
}
