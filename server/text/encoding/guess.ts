import { headOf } from "./binary";
import { convert } from "./convert";

export interface GuessHints {
  preferred?: string;
  neighbours?: readonly string[];
}

export interface Guess {
  encoding: string;
  doubtful: boolean;
}

export function guessUtf16(bytes: Buffer): Guess | undefined {
  const encoding = ["utf16le", "utf16be"].find((id) => /^[\t-\r -~]{4}/.test(convert(headOf(bytes), id)));
  return encoding ? { encoding, doubtful: true } : undefined;
}

/** The encoding that leaves the fewest invalid characters. */
export function guessEightBit(bytes: Buffer, hints: GuessHints): Guess {
  const invalid = (encoding: string): number => convert(headOf(bytes), encoding).split("\ufffd").length;
  const candidates = [hints.preferred ?? "utf8", "gbk", "shiftjis", "windows1252"];
  return { encoding: candidates.sort((a, b) => invalid(a) - invalid(b))[0], doubtful: true };
}
