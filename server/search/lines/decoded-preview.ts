// The preview of a line whose match stands behind escapes, which shows what they read as.
import type { Preview, Range } from "../../../shared/search";
import type { Reading } from "../../documents/reading/reading";
import { OffsetMap } from "../../text/offset-map";
import type { Text } from "../../text/tokens";
import { buildPreview, type PreviewOptions } from "./preview";

/** The most units that one character is escaped with. */
const MAX_ESCAPE_LENGTH = 12;

/** `writtenStart` is the column at which the line's usual preview starts. Undefined if no range near it covers an escape. */
export function buildDecodedPreview(
  line: Text & { start: number },
  ranges: Range[],
  writtenStart: number,
  reading: Reading,
  options: PreviewOptions,
): Preview | undefined {
  const reach = MAX_ESCAPE_LENGTH * options.previewLength;
  const from = Math.max(0, writtenStart - reach);
  const to = Math.min(line.length, writtenStart + 2 * reach);
  const near = ranges.filter(([start, end]) => start >= from && start < to && end > start);

  const map = new OffsetMap();
  let text = "";
  let copied = from;
  for (const piece of reading.map.listPieces(line.start + from, line.start + to)) {
    const [start, end] = [piece.sourceStart - line.start, piece.sourceEnd - line.start];
    const decoded = reading.units.slice(piece.viewStart, piece.viewEnd);
    // A preview is one line, so an escaped line break stays as it is.
    if (start < from || end > to || /^[\t\n\r]?$/.test(decoded)) continue;
    text += line.slice(copied, start) + decoded;
    map.record(start - from, end - start, decoded.length);
    copied = end;
  }
  text += line.slice(copied, to);

  const shown = near.map(([start, end]): Range => [map.fromSource(start - from), map.fromSource(end - from)]);
  if (shown.every(([start, end], at) => end - start === near[at][1] - near[at][0])) return undefined;
  const focus =
    shown[
      Math.max(
        0,
        near.findIndex(([start]) => start >= writtenStart),
      )
    ];
  return { ...buildPreview(text, shown[0], focus, () => shown, options).preview, decoded: true };
}
