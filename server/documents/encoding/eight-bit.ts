// Settles what a file's 8-bit text is in: UTF-8, a legacy encoding, or both, and then which has more of it.
import { isAscii, isUtf8 } from "node:buffer";
import { looksRandom } from "./binary";
import { SUPERSETS } from "./candidates";
import { countInvalid, decodeParts } from "./convert";
import { certain, type Guess, type GuessHints, guessLegacy } from "./guess";
import { MixedLines } from "./mixed-lines";
import { isLegacy } from "./names";
import { type DecodedPart, isEightBit, joinParts, type Part } from "./parts";

interface Reading {
  /** The encoding of most of the 8-bit text. */
  main: Guess;
  parts: DecodedPart[];
  /** The bytes fit no encoding, and look like compressed data. */
  isRandom?: boolean;
}

/** Decodes all the parts, after settling what the 8-bit ones are in. */
export function readEightBitParts(
  bytes: Buffer,
  parts: Part[],
  hints: GuessHints & { forced?: string },
): Reading {
  const eightBit = joinParts(bytes, parts.filter(isEightBit));
  const forcedLegacy = hints.forced && isLegacy(hints.forced) ? hints.forced : undefined;
  if (isUtf8(eightBit)) {
    const encoding = forcedLegacy && !isAscii(eightBit) ? forcedLegacy : "utf8";
    const named = parts.map((part) => (isEightBit(part) ? { ...part, encoding } : part));
    return { main: certain(encoding), parts: decodeParts(bytes, named) };
  }
  const splitLines = (lines: MixedLines): Part[] =>
    parts.flatMap((part) => (isEightBit(part) ? lines.split(part) : part));
  if (forcedLegacy) {
    const split = splitLines(new MixedLines(bytes, forcedLegacy, "mostlyLegacy"));
    return { main: certain(forcedLegacy), parts: decodeParts(bytes, split) };
  }
  if (!hints.forced) {
    const guess = guessLegacy(eightBit, hints);
    const lines = new MixedLines(bytes, guess.encoding, "mostlyLegacy");
    const split = splitLines(lines);
    if (lines.byteCounts.legacy > lines.byteCounts.utf8) {
      const { encoding, decoded } = decodeWidened(bytes, split, guess.encoding);
      return {
        main: { ...guess, encoding },
        parts: decoded,
        isRandom: guess.doubtful && looksRandom(eightBit),
      };
    }
  }
  // Without hints, which a later read would not have.
  const lesser = guessLegacy(eightBit, {});
  const split = splitLines(
    new MixedLines(bytes, lesser.encoding, lesser.doubtful ? "damagedUtf8" : "mostlyUtf8"),
  );
  return { main: certain("utf8"), parts: decodeWidened(bytes, split, lesser.encoding).decoded };
}

/** Takes a guessed encoding's superset only for a file that uses its extra characters. */
function decodeWidened(
  bytes: Buffer,
  parts: Part[],
  encoding: string,
): { encoding: string; decoded: DecodedPart[] } {
  const decoded = decodeParts(bytes, parts);
  const superset = SUPERSETS[encoding];
  const countAll = (all: DecodedPart[]): number =>
    all.reduce((count, { text }) => count + countInvalid(text), 0);
  if (!superset || countAll(decoded) === 0) return { encoding, decoded };
  const fuller = decodeParts(
    bytes,
    parts.map((part) => (part.encoding === encoding ? { ...part, encoding: superset } : part)),
  );
  return countAll(fuller) < countAll(decoded)
    ? { encoding: superset, decoded: fuller }
    : { encoding, decoded };
}
