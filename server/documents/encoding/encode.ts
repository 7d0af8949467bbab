import iconv from "iconv-lite";
import { isAscii } from "../../text/tokens";
import { convert } from "./convert";
import { encodeShifted, isShifted } from "./iso-2022-jp";
import { isUtf16 } from "./names";

/**
 * A text's bytes, without a byte-order mark; undefined unless they read back as that text. Encoders put "?" for what
 * they lack, or a look-alike: Shift_JIS writes "¥" as a backslash.
 */
export function encode(text: string, encoding: string): Buffer | undefined {
  if (isShifted(encoding)) return encodeShifted(text, encoding);
  if (!isUtf16(encoding) && isAscii(text)) return Buffer.from(text, "latin1");
  if (encoding.startsWith("utf8")) return text.isWellFormed() ? Buffer.from(text) : undefined;
  const bytes = iconv.encode(text, encoding);
  return convert(bytes, encoding) === text ? bytes : undefined;
}

/** The first character that keeps `encode` from encoding a text. */
export function findUnencodable(text: string, encoding: string): string | undefined {
  return [...new Set(text)].find((character) => !encode(character, encoding));
}
