// A file with NULs in its head is binary, or UTF-16, or has some UTF-16 in it, or is 8-bit text with a few strays.
import { EARLY_BYTES, getHead, hasControlsOfText, hasHoleInFirstLine, HEAD_BYTES } from "./binary";
import { convert } from "./convert";
import { certain, type Guess, isLegible } from "./guess";
import { couldBeText, guessUtf16 } from "./guess-utf16";
import { EIGHT_BIT, isEightBit, joinParts, type Part } from "./parts";
import { splitHead } from "./utf16-sections";

/** What such a file starts in: UTF-16 or EIGHT_BIT. Undefined if it is binary. */
export function guessOpening(bytes: Buffer): Guess | undefined {
  const head = getHead(bytes);
  const sections = mayBeText(head) ? splitHead(head) : [];
  if (sections.length > 1 && isText(head, sections)) return certain(sections[0].encoding);
  const whole = [{ start: 0, end: head.length, encoding: EIGHT_BIT }];
  return guessUtf16(bytes) ?? (sections.length > 0 && isText(head, whole) ? certain(EIGHT_BIT) : undefined);
}

/** Most binary files fail here, at a fraction of the cost. */
function mayBeText(head: Buffer): boolean {
  if (hasHoleInFirstLine(head)) return false;
  const early = head.subarray(0, EARLY_BYTES);
  // What lies near the cut may be the start of a section that is too short to tell yet.
  const cut = EARLY_BYTES / 2;
  const sections = splitHead(early).filter(({ start }) => start < cut);
  const eightBit = sections.filter(isEightBit).map((part) => ({ ...part, end: Math.min(part.end, cut) }));
  return (
    hasControlsOfText(joinParts(early, eightBit)) &&
    sections.every(
      (part) => isEightBit(part) || couldBeText(convert(joinParts(early, [part]), part.encoding)),
    )
  );
}

function isText(head: Buffer, sections: Part[]): boolean {
  const eightBit = joinParts(head, sections.filter(isEightBit));
  return (
    hasControlsOfText(eightBit) &&
    sections.every((section) => isEightBit(section) || isUtf16Text(head, section)) &&
    (!eightBit.includes(0) || isLegible(eightBit))
  );
}

/** A few bytes of a binary file can read as characters, but hardly as a line or as a language. */
function isUtf16Text(head: Buffer, section: Part): boolean {
  const bytes = joinParts(head, [section]);
  const text = convert(bytes, section.encoding);
  const isCutShort = section.end === HEAD_BYTES;
  return couldBeText(text) && (text.includes("\n") || isCutShort || guessUtf16(bytes) !== undefined);
}
