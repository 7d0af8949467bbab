import { asciidocHeadings } from "./headings/asciidoc";
import type { Heading } from "./headings/heading";
import { htmlHeadings } from "./headings/html";
import { markdownHeadings } from "./headings/markdown";
import { restructuredTextHeadings } from "./headings/restructuredtext";

export type { Heading };

const READERS = new Map([
  ["markdown", markdownHeadings],
  ["restructuredtext", restructuredTextHeadings],
  ["asciidoc", asciidocHeadings],
  ["html", htmlHeadings],
]);

/** In file order, in linear time. `language` is a VS Code language id. */
export function headingsOf(text: string, language: string): Heading[] {
  return READERS.get(language)?.(text) ?? [];
}
