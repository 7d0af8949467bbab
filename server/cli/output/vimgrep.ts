// The --vimgrep format: one PATH:LINE:COLUMN:TEXT line per match.
import type { Hit } from "../../../shared/search";
import type { HitCollector } from "../../search/page";
import { type Folder, toDisplayPath } from "../folders";
import type { OutputFlags } from "../output-flags";
import { highlight, type Style, terminalStyle } from "./style";
import { print } from "./terminal";

/** A line is printed once per match, so a longer one is replaced by its preview. */
const MAX_WHOLE_LINE_LENGTH = 2000;

/** Prints hits as the search produces them, since all the matches in a large tree may not fit in memory. */
export class VimgrepPrinter {
  hasReader = true;

  constructor(
    private readonly folders: Folder[],
    private readonly flags: OutputFlags,
  ) {}

  /** Returns the hits without their lines, for the search result. */
  readonly collect: HitCollector = async (hits) => {
    const printed: Hit[] = [];
    async function* record(): AsyncGenerator<Hit> {
      for await (const hit of hits) {
        printed.push({ ...hit, lines: [] });
        yield hit;
      }
    }
    this.hasReader = await print(formatVimgrep(record(), this.flags, this.folders));
    return printed;
  };
}

export async function* formatVimgrep(
  hits: Iterable<Hit> | AsyncIterable<Hit>,
  flags: OutputFlags,
  folders: Folder[],
): AsyncGenerator<string> {
  const style = terminalStyle(flags.color);
  for await (const hit of hits) yield* formatHitMatches(hit, toDisplayPath(folders, hit), style);
}

/** Vim counts columns in bytes, from 1, so the search must have been run with `wholeLines`. */
function* formatHitMatches(hit: Hit, path: string, style: Style): Generator<string> {
  const formatLocation = (line: number, column: number): string =>
    `${style.path(path)}:${style.lineNumber(String(line))}:${column}:`;
  if (hit.lines.length === 0) yield `${formatLocation(1, 1)}\n`;
  for (const { line, ranges, preview, text: whole = "" } of hit.lines) {
    const shown = highlight(whole.length > MAX_WHOLE_LINE_LENGTH ? preview : { text: whole, ranges }, style);
    let offset = 0;
    let column = 1;
    for (const [start] of ranges) {
      column += Buffer.byteLength(whole.slice(offset, start));
      offset = start;
      yield `${formatLocation(line + 1, column)}${shown}\n`;
    }
  }
}
