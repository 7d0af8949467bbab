import { forEachLine } from "../lines";
import { type Heading, createHeading, isRule, parseMarkedHeading } from "./heading-syntax";

const MARKED = /^(?:={1,6}|#{1,6})(?=[ \t]+\S)/;
/** The underline characters of the older two-line titles, outermost level first. */
const UNDERLINES = "=-~^+";
/** Listing, literal, comment and passthrough blocks. */
const VERBATIM = /^(?:-{4}|\.{4}|\/{4}|\+{4})/;

/** One-line and two-line titles, outside verbatim blocks. */
export function findAsciidocHeadings(text: string): Heading[] {
  const headings: Heading[] = [];
  let closing: string | undefined;
  let startsBlock = true;
  /** The line before, if it started a block. */
  let title = "";
  let titleStart = 0;

  forEachLine(text, (untrimmed, start) => {
    const line = untrimmed.trimEnd();
    if (closing) {
      if (line === closing) closing = undefined;
      return;
    }
    const marker = MARKED.exec(line)?.[0];
    let isText = false;
    if (marker) headings.push(parseMarkedHeading(marker.length, line, marker.length, start));
    else if (isUnderline(line, title)) {
      headings.push(createHeading(UNDERLINES.indexOf(line[0]) + 1, title, titleStart, titleStart));
    } else if (line.startsWith("```")) closing = "```";
    else if (VERBATIM.test(line) && isRule(line)) closing = line;
    else isText = /^[^\s[./]/.test(line);
    title = isText && startsBlock ? line : "";
    titleStart = start;
    startsBlock = !isText;
  });
  return headings;
}

function isUnderline(line: string, title: string): boolean {
  const hasTitleLength = line.length > 1 && Math.abs(line.length - title.length) <= 1;
  return hasTitleLength && UNDERLINES.includes(line[0]) && isRule(line) && /[\p{L}\p{N}]/u.test(title);
}
