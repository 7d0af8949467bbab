// What a document brings to its score whatever the query. Both backends index this, so that they rank alike.
import type { Range } from "../../shared/search";
import type { Document } from "../documents/document";
import { findDefinitions, hasDefinitions } from "../documents/outline/definitions";
import { hasHeadings } from "../documents/outline/headings";
import { FILE_WEIGHT } from "./weights";

const LINE_FEED = 0x0a;

interface Analysis {
  /** Multiplies the file's score. */
  weight: number;
  /** The headings and defined names that earn PROMINENCE, one to a line. */
  prominentText: string;
}

export function analyzeDocument(document: Document): Analysis {
  const weight = FILE_WEIGHT[document.kind];
  const { language } = document;
  // Asking for the text makes a string of it, which data files and ASCII source code are spared.
  if (!earnsProminence(document) || !(hasHeadings(language) || hasDefinitions(language)))
    return { weight, prominentText: "" };
  const content = document.asciiBytes ?? document.text;
  const titles = hasHeadings(language) ? document.headings.map(({ start, end }): Range => [start, end]) : [];
  const ranges = titles.concat(findDefinitions(content, language));
  const prominentText =
    typeof content === "string"
      ? ranges.map(([start, end]) => content.slice(start, end)).join("\n")
      : joinAsciiRanges(content, ranges);
  return { weight, prominentText };
}

/** A string for each range would cost more than copying its few bytes. */
function joinAsciiRanges(content: Buffer, ranges: Range[]): string {
  const joined = Buffer.allocUnsafe(ranges.reduce((size, range) => size + range[1] - range[0] + 1, 0));
  let length = 0;
  for (const range of ranges) {
    for (let at = range[0], end = range[1]; at < end; at++) joined[length++] = content[at];
    joined[length++] = LINE_FEED;
  }
  return joined.toString("latin1", 0, length - 1);
}

/** The defined names that earn PROMINENCE. A hit prefers their lines. */
export function findProminentDefinitions(document: Document): Range[] {
  return earnsProminence(document) ? document.definitions : [];
}

/** Users rarely look for the definitions in generated, minified or vendored files. */
export function earnsProminence({ kind }: Document): boolean {
  return kind === "authored";
}
