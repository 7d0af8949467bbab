import type { Hit, SearchResult } from "../../../shared/search";
import { pathToBytes } from "../../platform/paths";
import { type Folder, shownPath } from "../folders";
import type { OutputFlags } from "../output-flags";
import { htmlOf } from "./html";
import { printableJson } from "./printable";
import { terminalStyle } from "./style";
import { textOf } from "./text";
import { vimgrepOf } from "./vimgrep";

/** A result in the form that the flags ask for. */
export function formatResult(
  result: SearchResult,
  flags: OutputFlags,
  folders: Folder[],
): Iterable<string | Buffer> | AsyncIterable<string> {
  const { hits } = result;
  const pathOf = (hit: Hit): string => shownPath(folders, hit);
  const style = terminalStyle(flags.color);
  const terminal = process.stdout.isTTY;
  if (flags.json) return jsonOf(result);
  if (flags.html) return htmlOf(hits, pathOf, flags);
  if (flags.count) return hits.map((hit) => `${style.path(pathOf(hit))}:${hit.lineCount}\n`);
  if (flags.filesWithMatches) {
    // `xargs -0` needs each name's very bytes.
    if (flags.null && !terminal) return hits.map((hit) => pathToBytes(`${pathOf(hit)}\0`));
    return hits.map((hit) => style.path(pathOf(hit)) + (flags.null ? "\0" : "\n"));
  }
  if (!flags.vimgrep)
    return textOf(result, { pathOf, style, grouped: terminal, withContext: !!flags.context });
  return formatMatches(hits, flags, folders);
}

/** The form of --vimgrep, which needs only one hit at a time. */
export async function* formatMatches(
  hits: Iterable<Hit> | AsyncIterable<Hit>,
  flags: OutputFlags,
  folders: Folder[],
): AsyncGenerator<string> {
  const style = terminalStyle(flags.color);
  for await (const hit of hits) yield* vimgrepOf(hit, shownPath(folders, hit), style);
}

/** Hit by hit, since all of them may not fit in one string. */
function* jsonOf({ hits, ...rest }: SearchResult): Generator<string> {
  yield '{"hits":[';
  for (const [index, hit] of hits.entries()) yield (index > 0 ? "," : "") + printableJson(hit);
  yield `],${printableJson(rest).slice(1)}\n`;
}
