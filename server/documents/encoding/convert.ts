import { isAscii, isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import { CodeUnits } from "../../kernels/code-units";
import { decodeUtf8 } from "../../kernels/utf8";
import { decodeShifted, isShifted } from "./iso-2022-jp";
import type { DecodedPart, Part } from "./parts";

/**
 * Decodes bytes in a known encoding, with U+FFFD for invalid sequences. Legacy encodings use iconv-lite, as
 * VS Code does, so that columns agree with the editor's. It builds an encoding's table on first use.
 */
export function convert(bytes: Buffer, encoding: string): string {
  switch (encoding) {
    case "utf8":
    case "utf8bom":
      if (isAscii(bytes)) return bytes.toString("latin1");
      return isUtf8(bytes) ? new CodeUnits(decodeUtf8(bytes)).toString() : bytes.toString("utf8");
    case "utf16le":
      return bytes.toString("utf16le").toWellFormed();
    case "utf16be":
      return convert(Buffer.from(bytes.subarray(0, bytes.length & ~1)).swap16(), "utf16le");
    default:
      return isShifted(encoding) ? decodeShifted(bytes, encoding) : iconv.decode(bytes, encoding);
  }
}

export function decodeParts(bytes: Buffer, parts: Part[]): DecodedPart[] {
  return parts.map(({ start, end, encoding }) => ({
    start,
    end,
    encoding,
    text: convert(bytes.subarray(start, end), encoding),
  }));
}

export function countInvalid(text: string): number {
  let count = 0;
  for (let at = text.indexOf("\ufffd"); at >= 0; at = text.indexOf("\ufffd", at + 1)) count++;
  return count;
}
