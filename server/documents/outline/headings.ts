import { findAsciidocHeadings } from "./asciidoc";
import type { Heading } from "./heading-syntax";
import { findHtmlHeadings } from "./html";
import { findMarkdownHeadings } from "./markdown";
import { findRestructuredTextHeadings } from "./restructuredtext";

export type { Heading };

const PARSERS = new Map([
  ["markdown", findMarkdownHeadings],
  ["restructuredtext", findRestructuredTextHeadings],
  ["asciidoc", findAsciidocHeadings],
  ["html", findHtmlHeadings],
]);

/** A notebook has those of its Markdown cells, which notebook.ts finds. */
export function hasHeadings(language: string): boolean {
  return PARSERS.has(language) || language === "jupyter";
}

/** A text's headings in file order, found in linear time. `language` is a VS Code language id. */
export function findHeadings(text: string, language: string): Heading[] {
  return PARSERS.get(language)?.(text) ?? [];
}
