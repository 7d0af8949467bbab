// Writes a replacement with the escapes of the match that it replaces.

import type { Match } from "../../shared/search";

const BEYOND_ASCII = /[^\0-\x7f]/gu;
const ENTITIES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
};
const CONTROLS: Partial<Record<string, string>> = { "\n": "n", "\r": "r", "\t": "t" };

/** Undefined where that cannot be done safely. */
export function escapeLike(text: string, match: Match): string | undefined {
  if (match.wrapped) return undefined;
  switch (match.escapes) {
    case undefined:
      return text;
    case "mixed":
      return undefined;
    case "percent":
      return encodePercent(text, match);
    case "entities":
      return encodeEntities(text, match);
    case "json":
      return escapeBeyondAscii(JSON.stringify(text).slice(1, -1), match);
    case "properties":
      // A key ends at any of these, so they are escaped where the match had one escaped.
      return escapeBeyondAscii(
        addBackslashes(text, /\\[ :=]/.test(match.text) ? /[\\ :=\n\r\t]/g : /[\\\n\r\t]/g),
        match,
      );
    case "string":
      return escapeBeyondAscii(addBackslashes(text, /[\\"'\n\r\t]/g), match);
  }
}

function addBackslashes(text: string, special: RegExp): string {
  return text.replace(special, (character) => `\\${CONTROLS[character] ?? character}`);
}

/** In capitals if the match's own digits are. */
function formatHex(code: number, width: number, sample: string): string {
  const digits = code.toString(16).padStart(width, "0");
  return /[A-F]/.test(sample) ? digits.toUpperCase() : digits;
}

const toCodePoint = (character: string): number => character.codePointAt(0) ?? 0;

function escapeBeyondAscii(text: string, { text: old, escapes }: Match): string | undefined {
  const samples = old.match(/\\u\{[\da-f]+\}|\\U00[01][\da-f]{5}|\\u[\da-f]{4}/gi) ?? [];
  const sample = samples.join("");
  if (samples.length === 0) return text;
  if (sample.includes("{"))
    return text.replace(BEYOND_ASCII, (character) => `\\u{${formatHex(toCodePoint(character), 1, sample)}}`);
  if (samples.some(({ length }) => length === 10))
    return text.replace(BEYOND_ASCII, (character) => `\\U${formatHex(toCodePoint(character), 8, sample)}`);
  // Java writes an emoji as two surrogates, which Python and C read as an error.
  if (escapes === "string" && /[^\0-\uffff]/u.test(text) && !/\\ud[89ab]/i.test(sample)) return undefined;
  return text.replace(
    /[\x80-\uffff]/g,
    (unit) => `\\${sample[1]}${formatHex(unit.charCodeAt(0), 4, sample)}`,
  );
}

function encodeEntities(text: string, { text: old, readsAs = old }: Match): string {
  const safe = text.replace(/[&<>"']/g, (character) => ENTITIES[character]);
  const countBeyondAscii = (counted: string): number => counted.match(BEYOND_ASCII)?.length ?? 0;
  if (countBeyondAscii(readsAs) === countBeyondAscii(old)) return safe;
  const hex = old.match(/&#x[\da-f]+;/gi)?.join("");
  return safe.replace(BEYOND_ASCII, (character) =>
    hex ? `&#x${formatHex(toCodePoint(character), 1, hex)};` : `&#${toCodePoint(character)};`,
  );
}

/** The signs that the match has as they are, such as a path's slashes, stay so. */
function encodePercent(text: string, { text: old }: Match): string {
  const isLowerCase = /%(?:[a-f].|.[a-f])/.test(old);
  return text.replace(/[^\w.~-]/gu, (character) => {
    if (character !== "%" && character < "\x80" && old.includes(character)) return character;
    const hex = Buffer.from(character).toString("hex").replace(/../g, "%$&");
    return isLowerCase ? hex : hex.toUpperCase();
  });
}
