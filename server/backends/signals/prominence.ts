import type { Range } from "../../../shared/search";
import { headingsOf } from "../../text/headings";
import { definitionsOf } from "./definitions";

/** Where a file's headings and defined names stand, in no order. */
export function prominentSpans(text: string, language: string): Range[] {
  const headings = headingsOf(text, language).map(({ start, end }): Range => [start, end]);
  return headings.concat(definitionsOf(text, language));
}
