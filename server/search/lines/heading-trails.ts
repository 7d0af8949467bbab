import type { Heading } from "../../documents/outline/headings";
import { truncateLine } from "./graphemes";

/** A trail is repeated on each line beneath it, and a whole paragraph can be a title by mistake. */
const MAX_TITLE_LENGTH = 200;

/** Gives the titles that an offset stands under, outermost first, for offsets that never go back. */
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
