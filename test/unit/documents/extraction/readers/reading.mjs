// Reads a fixture, and gives what came of it in a form that is easy to compare.
import { readDocument } from "../../../../../server/documents/extraction/readers/read-document";

/** `located` has each paragraph after its location's values, and `headings` each heading after its level. */
export async function read(format, bytes, unpackedBytes = 2 ** 20) {
  const { text, locations, headings } = await readDocument(format, bytes, { unpackedBytes });
  const found = [...text.matchAll(/.+(?:\n.+)*/g)];
  const locate = (offset) =>
    Object.values(locations.findLast(({ start }) => start <= offset)?.location ?? {}).join("!");
  return {
    paragraphs: found.map(([paragraph]) => paragraph),
    located: found.map((match) => `${locate(match.index)}: ${match[0]}`),
    headings: headings.map(({ level, start, end }) => `${level}: ${text.slice(start, end)}`),
  };
}

export const readParagraphs = async (format, bytes) => (await read(format, bytes)).paragraphs;
