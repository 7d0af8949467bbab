import { asciidocHeadings } from "./asciidoc";
import type { Heading } from "./heading";
import { htmlHeadings } from "./html";
import { markdownHeadings } from "./markdown";
import { restructuredTextHeadings } from "./restructuredtext";

export type { Heading };

const READERS = new Map([
  ["markdown", markdownHeadings],
  ["restructuredtext", restructuredTextHeadings],
  ["asciidoc", asciidocHeadings],
  ["html", htmlHeadings],
]);

/** In file order, in linear time. `language` is a VS Code language id. */
export function findHeadings(text: string, language: string): Heading[] {
  return READERS.get(language)?.(text) ?? [];
}
