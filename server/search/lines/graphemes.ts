import type { Range } from "../../../shared/search";
import type { Text } from "../../text/tokens";

/** Longer than any real grapheme with its marks and joiners. */
const MAX_GRAPHEME_LENGTH = 256;

let segmenter: Intl.Segmenter | undefined;

/** Returns the grapheme that a cut at `offset` would split, or an empty range at `offset` if it splits none. */
export function findGraphemeAcross(line: Text, offset: number): Range {
  if (
    offset <= 0 ||
    offset >= line.length ||
    (isStandalone(line, offset - 1) && isStandalone(line, offset))
  ) {
    return [offset, offset];
  }
  // Flag emoji pair up from the start of their run, so segmentation starts at a known boundary if one is near.
  let from = offset - 1;
  while (from > 0 && offset - from < MAX_GRAPHEME_LENGTH && !isStandalone(line, from)) from--;
  if (from > 0 && (line.codePointAt(from - 1) ?? 0) > 0xffff) from--;
  const found = (segmenter ??= new Intl.Segmenter())
    .segment(line.slice(from, offset + MAX_GRAPHEME_LENGTH))
    .containing(offset - from);
  if (!found || from + found.index === offset) return [offset, offset];
  return [from + found.index, from + found.index + found.segment.length];
}

/** Truncates `line` to at most `length` without splitting a grapheme. */
export function truncateLine(line: Text, length: number): string {
  return line.slice(0, findGraphemeAcross(line, length)[0]);
}

/** Latin, CJK punctuation, kana, Han, Hangul syllables and full-width forms. Two of these never form one grapheme. */
function isStandalone(line: Text, offset: number): boolean {
  const unit = line.charCodeAt(offset);
  return (
    unit < 0x300 ||
    (unit >= 0x3000 && unit <= 0x3029) ||
    (unit >= 0x3041 && unit <= 0x3096) ||
    (unit >= 0x30a0 && unit <= 0x9fff) ||
    (unit >= 0xac00 && unit <= 0xd7a3) ||
    (unit >= 0xff01 && unit <= 0xff9d)
  );
}
