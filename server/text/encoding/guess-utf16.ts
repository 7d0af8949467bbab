import { headOf, isControl } from "./binary";
import { convert } from "./convert";
import { eightBitCost, SURE_BITS, type Guess } from "./guess";
import { anyLanguage, unexplainedBits } from "./languages";

const COSTED_BYTES = 512;

/** Bits against UTF-16 in a file that has no NUL, and so not even a space or a line end. */
const NUL_FREE_PRIOR = 6;

/** Random bytes have 13% of units that text never holds, and most binaries more. */
const MAX_ODD_SHARE = 0.03;

/** The byte order of UTF-16 without a mark, or undefined if the bytes are something else. */
export function guessUtf16(bytes: Buffer): Guess | undefined {
  const head = headOf(bytes);
  const hasNul = head.includes(0);
  if (!hasNul && bytes.length % 2 !== 0) return undefined;
  const start = head.subarray(0, COSTED_BYTES);
  const prior = hasNul ? 0 : NUL_FREE_PRIOR;
  const limit = unexplainedBits(start);
  const [little, big] = ["utf16le", "utf16be"].map((encoding) =>
    couldBeText(convert(head, encoding)) ? prior + anyLanguage(convert(start, encoding), limit) : Infinity,
  );
  const bits = Math.min(little, big);
  if (bits >= limit) return undefined;
  const rival = Math.min(Math.max(little, big), limit, hasNul ? Infinity : eightBitCost(start));
  if (bits > rival) return undefined;
  return { encoding: little <= big ? "utf16le" : "utf16be", doubtful: rival - bits < SURE_BITS };
}

/** Settles most binaries before a language model has to be built. */
function couldBeText(text: string): boolean {
  let allowed = text.length * MAX_ODD_SHARE;
  for (let at = 0; at < text.length && allowed >= 0; at++) {
    const code = text.charCodeAt(at);
    if (isControl(code) || code >= 0xfffd || (code >= 0xe000 && code <= 0xf8ff)) allowed--;
  }
  return allowed > 0;
}
