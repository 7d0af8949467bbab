import { BLANK, BREAKS, complementOf, WORD, type CharacterSet } from "./character-sets";
import type { Reader } from "./reader";

const CONTROLS: Partial<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27 };
const SHORTHANDS: Record<string, string> = { d: String.raw`\p{Nd}`, w: WORD, s: BLANK + BREAKS, h: BLANK };

/** Reads what follows a backslash and stands for one character, or for one of a set. */
export function readEscape(reader: Reader): number | CharacterSet {
  const shorthand = reader.take(/[dwsh]/iy)?.[0];
  if (shorthand) return { members: SHORTHANDS[shorthand.toLowerCase()], negated: shorthand < "a" };

  const property = reader.take(/(p)(?:\{(\^?)([^}]*)\}|([a-z]))/iy);
  if (property) {
    const set = propertyNamed(property.at(3) ?? property[4]);
    return (property[1] === "P") === (property[2] === "^") ? set : complementOf(set);
  }
  return readCode(reader) ?? readCharacter(reader);
}

function readCode(reader: Reader): number | undefined {
  const pair = reader.take(/u(d[89ab][\da-f]{2})\\u(d[c-f][\da-f]{2})/iy);
  if (pair) return String.fromCharCode(parseInt(pair[1], 16), parseInt(pair[2], 16)).codePointAt(0);
  const hex = reader.take(/[xuU]\{[\da-fA-F]+\}|x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}/y)?.[0];
  if (hex) {
    const code = parseInt(hex.replace(/^.\{?/, ""), 16);
    if (code > 0x10ffff) throw new SyntaxError(`\\${hex} is beyond Unicode`);
    return code;
  }
  const octal = reader.take(/0[0-7]{0,2}/y)?.[0];
  if (octal) return parseInt(octal, 8);
  const control = reader.take(/c[a-zA-Z]/y)?.[0];
  return control ? control.charCodeAt(1) % 32 : undefined;
}

function readCharacter(reader: Reader): number {
  if (reader.isDone) throw new SyntaxError("it ends with a backslash");
  const letter = reader.take(/[a-zA-Z\d]/y)?.[0];
  if (letter === undefined) return reader.takeCodePoint();
  const control = CONTROLS[letter];
  if (control === undefined) throw new SyntaxError(`\\${letter} is an unknown or incomplete escape`);
  return control;
}

/** JavaScript wants `sc=` before a script, and each name in its one spelling; other dialects do not. */
function propertyNamed(written: string): CharacterSet {
  const [value, key = ""] = written.split(/[=:]/).reverse();
  const lower = value.trim().toLowerCase().replace(/[ -]/g, "_");
  const capitalised = lower.replace(/(?<![a-z])[a-z]/g, (letter) => letter.toUpperCase());
  const prefixes = /^(?:scx|script_?extensions)$/i.test(key) ? ["scx="] : ["", "sc="];
  for (const name of [value, capitalised, value.toUpperCase(), value.replace(/^Is/, "")]) {
    const members = prefixes.map((prefix) => `\\p{${prefix}${name}}`).find(isProperty);
    if (members) return { members };
  }
  throw new SyntaxError(`${written} is not a Unicode property or script`);
}

function isProperty(escape: string): boolean {
  try {
    return new RegExp(escape, "u").unicode;
  } catch {
    return false;
  }
}
