import { Document } from "../../../../server/documents/document";

export const createDocument = (path, content) => new Document({ path, encoding: "utf8", content });

export function listRegions({ outline, text }) {
  const regions = [];
  for (let at = 0; at < text.length; at = regions.at(-1).end) regions.push(outline.findRegion(at));
  return regions;
}

/** Each as "kind Outer.name". */
export function describeSymbols({ outline }) {
  return outline.symbols.map(({ kind, start }) => `${kind} ${outline.listEnclosingNames(start).join(".")}`);
}
