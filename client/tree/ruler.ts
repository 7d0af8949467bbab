// How much text fits in a row. A tree view does not tell its width or its font, so the query box above it does.

import { type Measure, WIDE_CHARACTER } from "../search/snippet";

/** In pixels. */
export interface SidebarMetrics {
  width: number;
  /** Of the printable ASCII characters, from the space on. */
  asciiWidths: number[];
  wideWidth: number;
}

/** VS Code's default width and font size. */
export const DEFAULT_METRICS: SidebarMetrics = { width: 300, asciiWidths: [], wideWidth: 13 };

/** What a row keeps beside its text: the twistie, and the padding at both ends. */
const MARGIN_PIXELS = 52;
/** A file's icon, and the badge that source control may give it at the other end. */
const ICON_PIXELS = 40;

export class Ruler {
  constructor(
    private readonly metrics: SidebarMetrics,
    private readonly indentPixels: number,
  ) {}

  readonly measure: Measure = (text) => {
    const { asciiWidths, wideWidth } = this.metrics;
    let width = 0;
    for (const character of text) {
      const known = asciiWidths.at(Math.max(0, character.charCodeAt(0) - 32));
      width += known ?? (character === "…" || WIDE_CHARACTER.test(character) ? wideWidth : 0.55 * wideWidth);
    }
    return width;
  };

  /** `depth` is 0 at the top level. */
  getRoom(depth: number, { hasIcon }: { hasIcon: boolean }): number {
    return this.metrics.width - MARGIN_PIXELS - depth * this.indentPixels - (hasIcon ? ICON_PIXELS : 0);
  }
}
