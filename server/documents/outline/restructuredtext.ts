import { type Heading, createHeading, isRule } from "./heading-syntax";

const PUNCTUATION = /^[!-/:-@[-`{-~]/;
/** A line break and a line of punctuation that is one character long, or starts with two alike. */
const MAY_UNDERLINE = /[\r\n]([!-/:-@[-`{-~])(?=\1|\s|$)[^\r\n]*/g;
/** Docutils accepts an underline of this length even if the title is longer. */
const SUFFICIENT_UNDERLINE_LENGTH = 4;

interface Line {
  start: number;
  /** Without white space at its end. */
  text: string;
}

/** Underlined titles, with or without an overline. Each new style of adornment is one level deeper. */
export function findRestructuredTextHeadings(text: string): Heading[] {
  const headings: Heading[] = [];
  const styles: string[] = [];
  let underlineStart = -1;
  // An underline is not also the next title, or its overline.
  const lineAbove = (below: Line): Line => {
    const line = lineBefore(text, below.start);
    return line.start === underlineStart ? { start: line.start, text: "" } : line;
  };

  // Few lines can be an underline, so those are found first, and the title is read back from each.
  for (const { 0: found, index } of text.matchAll(MAY_UNDERLINE)) {
    const below = { start: index + 1, text: found.slice(1).trimEnd() };
    if (!isAdornment(below.text)) continue;
    const title = lineAbove(below);
    const above = lineAbove(title);
    const style = detectStyle(above.text, title.text, below.text);
    if (!style) continue;
    if (!styles.includes(style)) styles.push(style);
    const sectionStart = style.length === 2 ? above.start : title.start;
    headings.push(createHeading(styles.indexOf(style) + 1, title.text, title.start, sectionStart));
    underlineStart = below.start;
  }
  return headings;
}

/** The line before the one that starts at `next`; an empty one before the first. */
function lineBefore(text: string, next: number): Line {
  if (next === 0) return { start: 0, text: "" };
  const end = text.startsWith("\r\n", next - 2) && next >= 2 ? next - 2 : next - 1;
  let start = end;
  while (start > 0 && text[start - 1] !== "\n" && text[start - 1] !== "\r") start--;
  return { start, text: text.slice(start, end).trimEnd() };
}

/** The adornment's character, doubled if there is an overline; undefined if the three lines hold no title. */
function detectStyle(above: string, title: string, below: string): string | undefined {
  if (title === "" || isAdornment(title)) return undefined;
  if (below.length < Math.min(SUFFICIENT_UNDERLINE_LENGTH, title.length)) return undefined;
  if (above[0] === below[0] && isAdornment(above)) return below[0] + below[0];
  return isOutsideParagraphs(above) && !isOutsideParagraphs(title) ? below[0] : undefined;
}

/** Blank, indented, or a directive. */
function isOutsideParagraphs(line: string): boolean {
  return /^(?:$|[ \t]|\.\. )/.test(line);
}

function isAdornment(line: string): boolean {
  return PUNCTUATION.test(line) && isRule(line);
}
