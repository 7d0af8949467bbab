import { getHead, hasBinaryNul, hasControlsOfText } from "./binary";
import { KIND, classify } from "./character-kinds";
import { convert } from "./convert";
import { eightBitCost, CONFIDENCE_BITS, type Guess } from "./guess";
import { baselineBits, measureInAnyLanguage } from "./language-models";

const COSTED_BYTES = 512;

/** The penalty in bits for UTF-16 without a NUL byte, which would have no ASCII space or line end. */
const NUL_FREE_PRIOR = 6;

/** The penalty in bits for UTF-16 with an odd number of bytes. */
const ODD_LENGTH_PRIOR = 16;

/** In random bytes, 13% of the units never occur in text. Most binary files have more. */
const MAX_ODD_SHARE = 0.03;

/** Detects UTF-16 that has no byte-order mark. Undefined if the bytes are something else. */
export function guessUtf16(bytes: Buffer): Guess | undefined {
  const head = getHead(bytes);
  const start = head.subarray(0, COSTED_BYTES);
  const prior = (head.includes(0) ? 0 : NUL_FREE_PRIOR) + (bytes.length % 2) * ODD_LENGTH_PRIOR;
  const limit = baselineBits(start);
  const [little, big] = ["utf16le", "utf16be"].map((encoding) =>
    couldBeText(convert(head, encoding))
      ? prior + measureInAnyLanguage(convert(start, encoding), limit)
      : Infinity,
  );
  const bits = Math.min(little, big);
  if (bits >= limit) return undefined;
  const runnerUpBits = Math.min(
    Math.max(little, big),
    limit,
    hasBinaryNul(head) && !hasControlsOfText(head) ? Infinity : eightBitCost(start),
  );
  if (bits > runnerUpBits) return undefined;
  return { encoding: little <= big ? "utf16le" : "utf16be", doubtful: runnerUpBits - bits < CONFIDENCE_BITS };
}

/** Rejects most binary files before a language model has to be built. */
export function couldBeText(text: string): boolean {
  let allowed = text.length * MAX_ODD_SHARE;
  for (let at = 0; at < text.length && allowed >= 0; at++) {
    const code = text.charCodeAt(at);
    if (isAsciiPair(code) || classify(code) === KIND.invalid) allowed--;
  }
  return allowed > 0;
}

/** Whether the unit is two bytes of an 8-bit text's indent, rule or line end, which look like symbols in UTF-16. */
export function isAsciiPair(code: number): boolean {
  return (code < 0x4000 && code >> 8 === (code & 0xff)) || code === 0x0d0a || code === 0x0a0d;
}
