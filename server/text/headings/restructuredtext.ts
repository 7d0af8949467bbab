import { forEachLine } from "../lines";
import { type Heading, headingFrom, isRule } from "./heading";

const PUNCTUATION = /^[!-/:-@[-`{-~]/;
/** Docutils takes an underline of this length even where the title is longer. */
const LONG_ENOUGH = 4;

/** Underlined titles, with or without an overline. Each new style of adornment is one level deeper. */
export function restructuredTextHeadings(text: string): Heading[] {
  const headings: Heading[] = [];
  const styles: string[] = [];
  let [title, titleStart, above, aboveStart] = ["", 0, "", 0];

  forEachLine(text, (untrimmed, start) => {
    let line = untrimmed.trimEnd();
    const style = styleOf(above, title, line);
    if (style) {
      if (!styles.includes(style)) styles.push(style);
      const sectionStart = style.length === 2 ? aboveStart : titleStart;
      headings.push(headingFrom(styles.indexOf(style) + 1, title, titleStart, sectionStart));
      // An underline is not also the next title's overline.
      line = "";
    }
    above = title;
    aboveStart = titleStart;
    title = line;
    titleStart = start;
  });
  return headings;
}

/** The adornment's character, twice if there is an overline; nothing if the three lines hold no title. */
function styleOf(above: string, title: string, below: string): string | undefined {
  if (title === "" || !isAdornment(below) || isAdornment(title)) return undefined;
  if (below.length < Math.min(LONG_ENOUGH, title.length)) return undefined;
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
