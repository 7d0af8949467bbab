// A notebook's images stay in its text, so that offsets and edits are those of the file. Matches are kept out of them.
import { findRangeFrom, isNotebookPath } from "../../shared/notebook-json";
import type { Document } from "../documents/document";
import { stepOver } from "./cursors";
import type { Finder } from "./finder";

/**
 * A regular expression has a `clip`, a finder that sees the text only up to `end`: a greedy match that runs into an
 * image is tried again on the text before it. The notebook is parsed only once there is a match to judge.
 */
export function skipImages(find: Finder, document: Document, clip?: (end: number) => Finder): Finder {
  if (!isNotebookPath(document.path)) return find;
  const { units } = document;
  return (from, found) => {
    for (let at = from; at <= units.length && find(at, found);) {
      const images = document.notebook?.images ?? [];
      const [start, end] = images.at(findRangeFrom(images, found.start)) ?? [Infinity, Infinity];
      if (found.start >= start) at = end;
      else if (found.end <= start) return true;
      else if (!clip) at = stepOver(units, found.start);
      else if (clip(start)(found.start, found) && found.start < start) return true;
      else at = end;
    }
    return false;
  };
}
