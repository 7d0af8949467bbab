import { hasBinaryNul, getHead } from "./binary";
import { KIND, classify } from "./character-kinds";
import { convert } from "./convert";
import { eightBitCost, CONFIDENCE_BITS, type Guess } from "./guess";
import { anyLanguage, baselineBits } from "./languages";

const COSTED_BYTES = 512;

/** Bits against UTF-16 in a file that has no NUL, and so not even a space or a line end. */
const NUL_FREE_PRIOR = 6;

/** Bits against UTF-16 in a file that would have to end in half a unit. */
const ODD_LENGTH_PRIOR = 16;

/** Random bytes have 13% of units that text never holds, and most binaries more. */
const MAX_ODD_SHARE = 0.03;

/** The byte order of UTF-16 without a mark, or undefined if the bytes are something else. */
export function guessUtf16(bytes: Buffer): Guess | undefined {
  const head = getHead(bytes);
  const start = head.subarray(0, COSTED_BYTES);
  const prior = (head.includes(0) ? 0 : NUL_FREE_PRIOR) + (bytes.length % 2) * ODD_LENGTH_PRIOR;
  const limit = baselineBits(start);
  const [little, big] = ["utf16le", "utf16be"].map((encoding) =>
    couldBeText(convert(head, encoding)) ? prior + anyLanguage(convert(start, encoding), limit) : Infinity,
  );
  const bits = Math.min(little, big);
  if (bits >= limit) return undefined;
  const runnerUpBits = Math.min(
    Math.max(little, big),
    limit,
    hasBinaryNul(head) ? Infinity : eightBitCost(start),
  );
  if (bits > runnerUpBits) return undefined;
  return { encoding: little <= big ? "utf16le" : "utf16be", doubtful: runnerUpBits - bits < CONFIDENCE_BITS };
}

/** Settles most binaries before a language model has to be built. */
function couldBeText(text: string): boolean {
  let allowed = text.length * MAX_ODD_SHARE;
  for (let at = 0; at < text.length && allowed >= 0; at++) {
    const code = text.charCodeAt(at);
    if (isAsciiPair(code) || classify(code) === KIND.invalid) allowed--;
  }
  return allowed > 0;
}

/** Indents, rules and line ends of 8-bit text, which as UTF-16 would pass for a row of symbols. */
function isAsciiPair(code: number): boolean {
  return (code < 0x4000 && code >> 8 === (code & 0xff)) || code === 0x0d0a || code === 0x0a0d;
}
