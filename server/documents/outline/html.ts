import { loadEntities } from "../entities";
import { type Heading, createHeading } from "./heading-syntax";

// No part of a tag's pattern matches past a "<", which keeps the scan linear on broken markup.
const ATTRIBUTES = `(?:[^<>"]*"[^<"]*"){0,64}[^<>]*>`;
const LANDMARK = new RegExp(
  String.raw`<(?:!--|(script|style|textarea)(?=[\s>])|(/?)h([1-6])(?=[\s>])${ATTRIBUTES})`,
  "gi",
);
const TAG = new RegExp(`<[a-z/!]${ATTRIBUTES}`, "gi");

/** The elements h1 to h6, outside comments, scripts and styles. */
export function findHtmlHeadings(text: string): Heading[] {
  const headings: Heading[] = [];
  const landmarks = new RegExp(LANDMARK);
  let open: RegExpExecArray | undefined;

  for (let found = landmarks.exec(text); found; found = landmarks.exec(text)) {
    const [, rawElement, slash, level] = found;
    if (level) {
      // As in a browser, any heading's tag ends the one that is open.
      if (open) headings.push(headingBetween(text, open, found.index));
      open = slash ? undefined : found;
    } else {
      const closing = rawElement ? new RegExp(`</${rawElement}`, "gi") : /-->/g;
      closing.lastIndex = found.index;
      if (!closing.test(text)) break;
      landmarks.lastIndex = closing.lastIndex;
    }
  }
  return headings.filter((heading) => heading.title !== "");
}

function headingBetween(text: string, openingTag: RegExpExecArray, end: number): Heading {
  const start = openingTag.index + openingTag[0].length;
  const heading = createHeading(Number(openingTag[3]), text.slice(start, end), start, openingTag.index);
  const bare = heading.title.replace(TAG, (tag) => (/^<br\b/i.test(tag) ? " " : ""));
  return { ...heading, title: loadEntities().decodeHTML(bare).replace(/\s+/g, " ").trim() };
}
