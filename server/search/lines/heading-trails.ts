import type { Heading } from "../../documents/outline/headings";
import { truncateLine } from "./graphemes";

/**
 * Titles are truncated: a trail is repeated for each line under it, and a whole paragraph can be mistaken for a
 * title.
 */
const MAX_TITLE_LENGTH = 200;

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
