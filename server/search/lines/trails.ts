// Says where in its file a line stands: under which headings, or within which definitions.
import type { Document } from "../../documents/document";
import type { CodeOutline } from "../../documents/outline/code-outline";
import type { Heading } from "../../documents/outline/headings";
import { truncateLine } from "./graphemes";

/**
 * Titles are truncated: a trail is repeated for each line under it, and a whole paragraph can be mistaken for a
 * title.
 */
const MAX_TITLE_LENGTH = 200;
/** Of definitions that are nested deeper, the innermost are kept. */
const MAX_SYMBOLS = 16;
/** A longer file is data, and its outline would hold up the page. */
const MAX_OUTLINED_LENGTH = 8 << 20;

/** Most pages only name their scripts, and so define nothing. */
const INLINE_SCRIPT = /<script[^<>]*>\s*[^<\s]/i;

/** The outline by which a hit is ranked and shown, unless it is not worth its cost. */
export function getAffordableOutline(document: Document): CodeOutline | undefined {
  const isWorthwhile =
    document.units.length <= MAX_OUTLINED_LENGTH &&
    (document.language !== "html" || INLINE_SCRIPT.test(document.text));
  return isWorthwhile ? document.outline : undefined;
}

/** The definitions around an offset, outermost first. */
export function findSymbolTrail(outline: CodeOutline | undefined, offset: number): string[] | undefined {
  const names = outline?.listEnclosingNames(offset) ?? [];
  if (names.length === 0) return undefined;
  return names.slice(-MAX_SYMBOLS).map((name) => truncateLine(name, MAX_TITLE_LENGTH));
}

/**
 * Finds an offset's trail: the titles of the sections that contain it, outermost first. Offsets must not decrease
 * between calls.
 */
export class HeadingTrails {
  private readonly open: Heading[] = [];
  private trail: string[] | undefined;
  private next = 0;

  constructor(private readonly headings: Heading[]) {}

  /** A heading is part of its own section. */
  at(offset: number): string[] | undefined {
    const { headings, open } = this;
    const before = this.next;
    while (this.next < headings.length && headings[this.next].sectionStart <= offset) {
      const heading = headings[this.next++];
      while (open.length > 0 && open[open.length - 1].level >= heading.level) open.pop();
      open.push(heading);
    }
    if (this.next > before) this.trail = open.map(({ title }) => truncateLine(title, MAX_TITLE_LENGTH));
    return this.trail;
  }
}
