import picocolors from "picocolors";
import type { Preview } from "../../../shared/search";
import type { OutputFlags } from "../output-flags";
import { printable, type Terminal } from "./terminal";

type Paint = (text: string) => string;

/** The styling of each part of the output. Every function takes raw text and returns text that is safe to print. */
export interface Style {
  plain: Paint;
  path: Paint;
  lineNumber: Paint;
  match: Paint;
  note: Paint;
}

export function wantsColor(when: OutputFlags["color"], { traits }: Terminal): boolean {
  if (when !== "auto") return when !== "never";
  return traits.stdout.isTTY && !traits.refusesColor && !traits.isDumb;
}

export function createStyle(hasColor: boolean): Style {
  const colors = picocolors.createColors(hasColor);
  return {
    plain: printable,
    path: (text) => colors.magenta(printable(text)),
    lineNumber: (text) => colors.green(printable(text)),
    match: (text) => colors.bold(colors.red(printable(text))),
    note: (text) => colors.dim(printable(text)),
  };
}

export function highlight(preview: Preview, style: Pick<Style, "plain" | "match">): string {
  const { text, ranges } = preview;
  let result = preview.cutBefore ? "…" : "";
  let offset = 0;
  for (const [start, end] of ranges) {
    if (end <= Math.max(offset, start)) continue;
    result += style.plain(text.slice(offset, start)) + style.match(text.slice(Math.max(offset, start), end));
    offset = end;
  }
  return result + style.plain(text.slice(offset)) + (preview.cutAfter ? "…" : "");
}
