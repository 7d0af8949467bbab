// Reads the escape at an offset: `\u4f59`, `&#x4f59;`, `&amp;`, `%E4%BD%99` or `\"`.
import { isUtf8 } from "node:buffer";
import { loadEntities } from "../entities";
import type { CodeUnits } from "../../kernels/code-units";
import { findLineEnd, skipBlanks, skipLineBreak } from "../lines";
import type { Conventions } from "./conventions";

/** The text from `start` to `end` reads as `text`, which is shorter. */
export interface Rewrite {
  start: number;
  end: number;
  text: string;
}

const [BACKSLASH, AMPERSAND, PERCENT] = [0x5c, 0x26, 0x25];
const MAX_ENTITY_LENGTH = 34;
/** How far to look on each side of a percent-encoded ASCII character for signs of a URL. */
const URL_REACH = 80;

const QUOTES = { '"': '"', "/": "/", "\\": "\\" };
const SPACES = { n: "\n", r: "\r", t: "\t" };
const SHORT_ESCAPES: Record<NonNullable<Conventions["backslashes"]>, Partial<Record<string, string>>> = {
  quotes: QUOTES,
  json: { ...QUOTES, ...SPACES },
  properties: { ...QUOTES, ...SPACES, ...Object.fromEntries(Array.from(" :=#!'", (sign) => [sign, sign])) },
};

export function readEscape(units: CodeUnits, start: number, conventions: Conventions): Rewrite | undefined {
  const unit = units.charCodeAt(start);
  if (unit === BACKSLASH)
    return readUnicodeEscape(units, start) ?? readShortEscape(units, start, conventions);
  if (unit === AMPERSAND) return readEntity(units, start, conventions);
  return unit === PERCENT ? readPercentEncoding(units, start) : undefined;
}

/** A control character or half of a pair is nothing that a reader sees, so its escape stays as it is. */
function toRewrite(start: number, end: number, codePoint: number): Rewrite | undefined {
  const isControl =
    codePoint < 0x20 ? !"\t\n\r".includes(String.fromCharCode(codePoint)) : codePoint === 0x7f;
  const isCharacter = codePoint >= 0 && codePoint <= 0x10ffff && (codePoint & 0x1ff800) !== 0xd800;
  return isCharacter && !isControl ? { start, end, text: String.fromCodePoint(codePoint) } : undefined;
}

/** NaN unless all are hexadecimal digits. */
function parseHex(units: CodeUnits, from: number, length: number): number {
  let value = 0;
  for (let at = from; at < from + length; at++) {
    const unit = units.charCodeAt(at);
    const letter = unit | 0x20;
    value =
      16 * value +
      (unit >= 0x30 && unit <= 0x39 ? unit - 0x30 : letter >= 0x61 && letter <= 0x66 ? letter - 0x57 : NaN);
  }
  return value;
}

function readUnicodeEscape(units: CodeUnits, start: number): Rewrite | undefined {
  const letter = String.fromCharCode(units.charCodeAt(start + 1));
  if ((letter !== "u" && letter !== "U") || isEscaped(units, start)) return undefined;
  const long = letter === "U" ? toRewrite(start, start + 10, parseHex(units, start + 2, 8)) : undefined;
  if (long) return long;
  const first = parseHex(units, start + 2, 4);
  if (Number.isNaN(first)) {
    const braced = /^\\u\{([\da-f]{1,6})\}/i.exec(units.slice(start, start + 10));
    return braced ? toRewrite(start, start + braced[0].length, parseInt(braced[1], 16)) : undefined;
  }
  if ((first & 0xfc00) !== 0xd800) return toRewrite(start, start + 6, first);
  const second = units.slice(start + 6, start + 8) === `\\${letter}` ? parseHex(units, start + 8, 4) : NaN;
  const isPair = (second & 0xfc00) === 0xdc00;
  return isPair ? { start, end: start + 12, text: String.fromCharCode(first, second) } : undefined;
}

function isEscaped(units: CodeUnits, offset: number): boolean {
  let start = offset;
  while (units.charCodeAt(start - 1) === BACKSLASH) start--;
  return (offset - start) % 2 === 1;
}

function readShortEscape(units: CodeUnits, start: number, { backslashes }: Conventions): Rewrite | undefined {
  if (!backslashes) return undefined;
  const next = String.fromCharCode(units.charCodeAt(start + 1));
  if (backslashes === "properties" && (next === "\n" || next === "\r")) {
    const end = skipBlanks(units, skipLineBreak(units, findLineEnd(units, start)));
    return { start, end, text: "" };
  }
  const text = SHORT_ESCAPES[backslashes][next];
  return text === undefined ? undefined : { start, end: start + 2, text };
}

function readEntity(units: CodeUnits, start: number, { namedEntities }: Conventions): Rewrite | undefined {
  const entity = /^&#?\w+;/.exec(units.slice(start, start + MAX_ENTITY_LENGTH))?.[0];
  if (!entity || (!namedEntities && entity[1] !== "#")) return undefined;
  const text = loadEntities().decodeHTMLStrict(entity);
  if (text === entity || text === "\ufffd") return undefined;
  const end = start + entity.length;
  return text.length === 1 ? toRewrite(start, end, text.charCodeAt(0)) : { start, end, text };
}

function readPercentEncoding(units: CodeUnits, start: number): Rewrite | undefined {
  const lead = parseHex(units, start + 1, 2);
  if (lead < 0x80)
    return lead >= 0x20 && isInUrl(units, start) ? toRewrite(start, start + 3, lead) : undefined;
  const bytes = [lead];
  for (const length = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2; bytes.length < length;) {
    const at = start + 3 * bytes.length;
    const byte = units.charCodeAt(at) === PERCENT ? parseHex(units, at + 1, 2) : NaN;
    if (Number.isNaN(byte)) return undefined;
    bytes.push(byte);
  }
  const encoded = Buffer.from(bytes);
  return lead >= 0x80 && isUtf8(encoded)
    ? { start, end: start + 3 * bytes.length, text: encoded.toString() }
    : undefined;
}

/** Elsewhere `%20s` is a format, and `n%60` a remainder. */
function isInUrl(units: CodeUnits, offset: number): boolean {
  const before =
    units
      .slice(Math.max(0, offset - URL_REACH), offset)
      .split(/[\s"'`<>(),;]/)
      .at(-1) ?? "";
  const [after] = units.slice(offset, offset + URL_REACH).split(/[\s"'`<>(),;]/, 1);
  const word = before + after;
  if (/:\/\/|[?&]\w+=|%3A%2F|%[c-f][\da-f]%[89ab][\da-f]/i.test(word)) return true;
  // In a path, a file's name or a form's value, only a code in capitals is taken: `%2d` and `%3f` are formats.
  return /^%[2-7][\dA-F]/.test(after) && /\/[a-z]|[a-z]\/|\.[a-z]{2,5}\b|[a-z]%20[a-z]{2}/i.test(word);
}
