import picocolors from "picocolors";
import type { Preview } from "../../../shared/search";
import type { OutputFlags } from "../output-flags";
import { printable } from "./printable";

type Paint = (text: string) => string;

/** How each part of the output is marked. Every function takes raw text and returns text that is safe to print. */
export interface Style {
  plain: Paint;
  path: Paint;
  lineNumber: Paint;
  match: Paint;
  aside: Paint;
}

export function terminalStyle(when: OutputFlags["color"]): Style {
  const suits = process.stdout.isTTY && !process.env.NO_COLOR && process.env.TERM !== "dumb";
  // isTTY is undefined on a pipe, and picocolors takes undefined to mean "detect".
  const colors = picocolors.createColors(
    when === "always" || when === "ansi" || (when === "auto" && suits ? true : false),
  );
  return {
    plain: printable,
    path: (text) => colors.magenta(printable(text)),
    lineNumber: (text) => colors.green(printable(text)),
    match: (text) => colors.bold(colors.red(printable(text))),
    aside: (text) => colors.dim(printable(text)),
  };
}

export function highlight(preview: Preview, style: Pick<Style, "plain" | "match">): string {
  const { text, ranges } = preview;
  let result = preview.cutBefore ? "…" : "";
  let at = 0;
  for (const [start, end] of ranges) {
    if (end <= Math.max(at, start)) continue;
    result += style.plain(text.slice(at, start)) + style.match(text.slice(Math.max(at, start), end));
    at = end;
  }
  return result + style.plain(text.slice(at)) + (preview.cutAfter ? "…" : "");
}
