import { escapeUTF8 } from "entities/escape";
import { placeTrails } from "../../../shared/hit-lines";
import type { Hit, SearchResult } from "../../../shared/search";
import { type Folder, toDisplayPath } from "../folders";
import type { OutputFlags } from "../output-flags";
import { resolveContext } from "./listing-format";
import { createStyle, highlight, wantsColor } from "./style";
import { printable, printableJson, type Terminal } from "./terminal";
import { formatText, TOP_LEVEL, toRows } from "./text";

/** Formats a page of hits as the flags ask. listing.ts has the formats that print every hit. */
export function formatResult(
  result: SearchResult,
  flags: OutputFlags,
  folders: Folder[],
  terminal: Terminal,
): Iterable<string> {
  const { hits } = result;
  const getPath = (hit: Hit): string => toDisplayPath(folders, hit);
  if (flags.json) return formatJson(result);
  if (flags.html) return formatHtml(hits, getPath, flags);
  const style = createStyle(wantsColor(flags.color, terminal));
  const { before, after } = resolveContext(flags);
  return formatText(result, {
    getPath,
    style,
    grouped: terminal.traits.stdout.isTTY,
    withContext: before + after > 0,
  });
}

/** Yields one hit at a time, since all of them may not fit in one string. */
function* formatJson({ hits, ...rest }: SearchResult): Generator<string> {
  yield '{"hits":[';
  for (const [index, hit] of hits.entries()) yield (index > 0 ? "," : "") + printableJson(hit);
  yield `],${printableJson(rest).slice(1)}\n`;
}

/** An HTML fragment: a list of files, each with its lines under the definitions around them. */
function* formatHtml(hits: Hit[], getPath: (hit: Hit) => string, flags: OutputFlags): Generator<string> {
  const plain = (text: string): string => escapeUTF8(printable(text));
  const attribute = flags.htmlClass === undefined ? "" : ` class="${plain(flags.htmlClass)}"`;
  const match = (text: string): string => `<${flags.htmlTag}${attribute}>${plain(text)}</${flags.htmlTag}>`;
  yield '<ol class="xun-hits">\n';
  for (const hit of hits) {
    const best = hit.bestLine === undefined ? "" : ` data-best-line="${hit.bestLine + 1}"`;
    const trails = placeTrails(hit.lines, ({ symbols }) => symbols);
    yield `<li class="xun-${hit.kind}"${best}>\n<div class="xun-path">${plain(getPath(hit))}</div>\n`;
    for (const { number, preview, matching, place } of toRows(hit)) {
      const trail = trails.get(number - 1);
      if (trail !== undefined) yield `<div class="xun-symbols">${plain(trail || TOP_LEVEL)}</div>\n`;
      if (place !== undefined) yield `<div class="xun-location">${plain(place)}</div>\n`;
      const kind = matching ? "line" : "context";
      yield `<pre class="xun-${kind}" data-line="${number}">${highlight(preview, { plain, match })}</pre>\n`;
    }
    yield "</li>\n";
  }
  yield "</ol>\n";
}
