import { forEachLine } from "../lines";
import { type Heading, createHeading, parseMarkedHeading } from "./heading-syntax";

const ATX = /^ {0,3}(#{1,6})(?=[ \t]|$)/;
const UNDERLINE = /^ {0,3}(?:(=+)|-+)[ \t]*$/;
const FENCE = /^( {0,3}(?:(?:[-+*]|\d{1,9}[.)]) {1,4})?)(`{3,}(?=[^`]*$)|~{3,})/;
const RAW_HTML = /^ {0,3}<(?:!--|(pre|script|style|textarea)(?![^\s>]))/i;
const BREAK = /^ {0,3}(?:\*[ \t]*\*[ \t]*\*|_[ \t]*_[ \t]*_|-[ \t]*-[ \t]*-)[-*_ \t]*$/;
/** A list item, quotation, table row or HTML block: dashes under one are a rule, not an underline. */
const OTHER_BLOCK = /^ {0,3}(?:[>|]|<\/?[a-z][a-z\d-]*(?![^\s/>])|(?:[-+*]|\d{1,9}[.)])(?![^ \t]))/i;
const MAY_BE_MARKUP = /^ {0,3}[-#=`~<>|+*_\d]/;
const INDENTED_CODE = /^(?: {4}| {0,3}\t)/;
const IMAGE = /!\[[^[\]]*\]\([^()]*\)/g;
const LINK = /\[([^[\]]*)\]\([^()]*\)/g;

const NO_PARAGRAPH = -1;
const IN_OTHER_BLOCK = -2;

/** ATX and setext headings, outside front matter, code and comments. */
export function findMarkdownHeadings(text: string): Heading[] {
  const headings: Heading[] = [];
  const bodyStart = frontMatterLength(text);
  let paragraphStart = NO_PARAGRAPH;
  let endsVerbatim: ((line: string) => boolean) | undefined;

  /** True if the line leaves no paragraph open. */
  const readMarkup = (line: string, start: number): boolean => {
    const atx = ATX.exec(line);
    const underline = paragraphStart >= 0 && UNDERLINE.exec(line);
    const html = RAW_HTML.exec(line);
    const fence = FENCE.exec(line);
    if (atx) headings.push(parseMarkedHeading(atx[1].length, line, atx[0].length, start));
    else if (underline) {
      const source = text.slice(paragraphStart, start);
      headings.push(createHeading(underline[1] ? 1 : 2, source, paragraphStart, paragraphStart));
    } else if (html) endsVerbatim = rawHtmlEnd(line, html[1] ? `</${html[1].toLowerCase()}>` : "-->");
    else if (fence) endsVerbatim = fenceEnd(fence[2], fence[1].length);
    else if (!BREAK.test(line)) {
      if (OTHER_BLOCK.test(line)) paragraphStart = IN_OTHER_BLOCK;
      return false;
    }
    return true;
  };

  forEachLine(text, (line, start) => {
    if (start < bodyStart) return;
    if (endsVerbatim) {
      if (endsVerbatim(line)) endsVerbatim = undefined;
    } else if (line.trim() === "" || (MAY_BE_MARKUP.test(line) && readMarkup(line, start))) {
      paragraphStart = NO_PARAGRAPH;
    } else if (paragraphStart === NO_PARAGRAPH && !INDENTED_CODE.test(line)) paragraphStart = start;
  });
  for (const heading of headings) heading.title = withoutLinks(heading.title);
  return headings.filter((heading) => heading.title !== "");
}

/** Link URLs, and the badges that follow a README's title, would clutter a heading trail. */
function withoutLinks(title: string): string {
  if (!title.includes("](")) return title;
  return title.replace(IMAGE, "").replace(LINK, "$1").replace(/ +/g, " ").trim();
}

/** YAML between lines of ---, or TOML between lines of +++. */
function frontMatterLength(text: string): number {
  const opening = /^(?:---|\+\+\+)[ \t]*(?:\r\n?|\n)(?![\r\n])/.exec(text);
  if (!opening) return 0;
  const closing = text.startsWith("-") ? /^(?:---|\.\.\.)[ \t]*$/gm : /^\+\+\+[ \t]*$/gm;
  closing.lastIndex = opening[0].length;
  return closing.test(text) ? closing.lastIndex : 0;
}

function fenceEnd(fence: string, indentation: number): (line: string) => boolean {
  return (line) => {
    const at = line.indexOf(fence[0]);
    return at >= 0 && at <= indentation + 3 && line.startsWith(fence, at) && /^\s*(?:`+|~+)\s*$/.test(line);
  };
}

/** A test for the block's last line; undefined if the block ends on the line that opens it. */
function rawHtmlEnd(opening: string, closing: string): ((line: string) => boolean) | undefined {
  const closes = (line: string): boolean => line.toLowerCase().includes(closing);
  return closes(opening) ? undefined : closes;
}
