import { escapeUTF8 } from "entities/escape";
import type { Hit, SearchResult } from "../../../shared/search";
import { pathToBytes } from "../../platform/paths";
import { type Folder, toDisplayPath } from "../folders";
import type { OutputFlags } from "../output-flags";
import { highlight, terminalStyle } from "./style";
import { printable, printableJson } from "./terminal";
import { formatText, toRows } from "./text";
import { formatVimgrep } from "./vimgrep";

/** Formats a result as the flags ask. */
export function formatResult(
  result: SearchResult,
  flags: OutputFlags,
  folders: Folder[],
): Iterable<string | Buffer> | AsyncIterable<string> {
  const { hits } = result;
  const getPath = (hit: Hit): string => toDisplayPath(folders, hit);
  const style = terminalStyle(flags.color);
  const terminal = process.stdout.isTTY;
  if (flags.json) return formatJson(result);
  if (flags.html) return formatHtml(hits, getPath, flags);
  if (flags.count) return hits.map((hit) => `${style.path(getPath(hit))}:${hit.lineCount}\n`);
  if (flags.filesWithMatches) {
    // `xargs -0` needs each name's exact bytes, unescaped.
    if (flags.null && !terminal) return hits.map((hit) => pathToBytes(`${getPath(hit)}\0`));
    return hits.map((hit) => style.path(getPath(hit)) + (flags.null ? "\0" : "\n"));
  }
  if (!flags.vimgrep)
    return formatText(result, { getPath, style, grouped: terminal, withContext: !!flags.context });
  return formatVimgrep(hits, flags, folders);
}

/** Yields one hit at a time, since all of them may not fit in one string. */
function* formatJson({ hits, ...rest }: SearchResult): Generator<string> {
  yield '{"hits":[';
  for (const [index, hit] of hits.entries()) yield (index > 0 ? "," : "") + printableJson(hit);
  yield `],${printableJson(rest).slice(1)}\n`;
}

/** An HTML fragment: a list of files, each with its lines. */
function* formatHtml(hits: Hit[], getPath: (hit: Hit) => string, flags: OutputFlags): Generator<string> {
  const plain = (text: string): string => escapeUTF8(printable(text));
  const attribute = flags.htmlClass === undefined ? "" : ` class="${plain(flags.htmlClass)}"`;
  const match = (text: string): string => `<${flags.htmlTag}${attribute}>${plain(text)}</${flags.htmlTag}>`;
  yield '<ol class="xun-hits">\n';
  for (const hit of hits) {
    yield `<li class="xun-${hit.kind}">\n<div class="xun-path">${plain(getPath(hit))}</div>\n`;
    for (const { number, preview, matching } of toRows(hit)) {
      const kind = matching ? "line" : "context";
      yield `<pre class="xun-${kind}" data-line="${number}">${highlight(preview, { plain, match })}</pre>\n`;
    }
    yield "</li>\n";
  }
  yield "</ol>\n";
}
