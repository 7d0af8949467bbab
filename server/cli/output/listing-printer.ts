// Prints the hits of a listing. It is a script of its own because the threads that read the files load it, and print
// each hit right there.
import { pathToBytes } from "../../platform/paths";
import type { PrintedHit, Printer } from "../../search/lines/render";
import { type Folder, toDisplayPath } from "../folders";
import { GrepLines } from "./grep-lines";
import type { ListingFormat } from "./listing-format";
import { createStyle } from "./style";
import { VimgrepWriter } from "./vimgrep";

const PIECE_LENGTH = 1 << 17;

export interface ListingOptions {
  format: ListingFormat;
  folders: Folder[];
  hasColor: boolean;
}

export function createPrinter({ format, folders, hasColor }: ListingOptions): Printer {
  const style = createStyle(hasColor);
  const vimgrep = new VimgrepWriter(style, hasColor);
  const toBytes = (text: string): string[] => [pathToBytes(text).toString("latin1")];
  return (hit) => {
    const path = toDisplayPath(folders, hit);
    switch (format.kind) {
      case "paths":
        return toBytes(`${style.path(path)}\n`);
      case "nullPaths":
        return toBytes(`${style.path(path)}\0`);
      case "rawPaths":
        return toBytes(`${path}\0`);
      case "counts":
        return toBytes(`${format.path === "none" ? "" : `${style.path(path)}:`}${count(hit, format)}\n`);
      case "vimgrep":
        return vimgrep.print(path, hit.findLines());
      case "lines":
        return toPieces(new GrepLines(hit, path, format, style).print());
    }
  };
}

/** Of lines, or with -o of the matches on them. */
function count(hit: PrintedHit, { onlyMatching, maxCount }: ListingFormat): number {
  if (!onlyMatching) return Math.min(hit.countLines(), maxCount);
  let matches = 0;
  for (let lines = hit.findLines(), rank = 0; rank < maxCount && lines.next(); rank++)
    for (const each = lines.takeMatches(); !each.next().done;) matches++;
  return matches;
}

/** Yields at least one piece. */
function* toPieces(texts: Iterable<string>): Generator<string> {
  let piece = "";
  for (const text of texts) {
    if ((piece += text).length < PIECE_LENGTH) continue;
    yield Buffer.from(piece).toString("latin1");
    piece = "";
  }
  yield Buffer.from(piece).toString("latin1");
}
