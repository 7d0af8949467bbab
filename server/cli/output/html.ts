import { escapeUTF8 } from "entities/escape";
import type { Hit } from "../../../shared/search";
import type { OutputFlags } from "../output-flags";
import { printable } from "./printable";
import { rowsOf } from "./rows";
import { highlight } from "./style";

/** A fragment to put in a page: a list of files, each with its lines. */
export function* htmlOf(hits: Hit[], pathOf: (hit: Hit) => string, flags: OutputFlags): Generator<string> {
  const plain = (text: string): string => escapeUTF8(printable(text));
  const attribute = flags.htmlClass === undefined ? "" : ` class="${plain(flags.htmlClass)}"`;
  const match = (text: string): string => `<${flags.htmlTag}${attribute}>${plain(text)}</${flags.htmlTag}>`;
  yield '<ol class="xun-hits">\n';
  for (const hit of hits) {
    yield `<li class="xun-${hit.kind}">\n<div class="xun-path">${plain(pathOf(hit))}</div>\n`;
    for (const { number, preview, matching } of rowsOf(hit)) {
      const kind = matching ? "line" : "context";
      yield `<pre class="xun-${kind}" data-line="${number}">${highlight(preview, { plain, match })}</pre>\n`;
    }
    yield "</li>\n";
  }
  yield "</ol>\n";
}
