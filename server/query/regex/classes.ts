// Reads the character classes and escapes of a pattern.
import { LIMITS } from "../../../shared/limits";
import {
  BLANK,
  BREAKS,
  type CharacterSet,
  complement,
  formatRange,
  intersect,
  unite,
  WORD,
} from "./character-sets";

/** A cursor in a pattern. */
export class PatternReader {
  at = 0;

  constructor(readonly text: string) {}

  get isDone(): boolean {
    return this.at >= this.text.length;
  }

  /** Moves past a match of a sticky expression, if there is one here. */
  take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    if (match) this.at = pattern.lastIndex;
    return match;
  }

  takeCodePoint(): number {
    const codePoint = this.text.codePointAt(this.at) ?? 0;
    this.at += codePoint > 0xffff ? 2 : 1;
    return codePoint;
  }
}

const POSIX = new Map(
  Object.entries({
    alnum: "0-9A-Za-z",
    alpha: "A-Za-z",
    ascii: String.raw`\x00-\x7f`,
    blank: String.raw`\t `,
    cntrl: String.raw`\x00-\x1f\x7f`,
    digit: "0-9",
    graph: "!-~",
    lower: "a-z",
    print: " -~",
    punct: String.raw`!-/:-@\[-\x60{-~`,
    space: String.raw`\t-\r `,
    upper: "A-Z",
    word: "0-9A-Z_a-z",
    xdigit: "0-9A-Fa-f",
  }),
);

interface CharacterClass {
  set: CharacterSet;
  /** It lists \n, or is written to match anything at all, as [\s\S] is. */
  namesBreak: boolean;
}

/** Reads a class from after its `[`: as ripgrep does, with inner classes and set operators; failing that, without. */
export function readClass(reader: PatternReader, ignoreCase: boolean): CharacterClass {
  if (reader.take(/(?:\\s\\S|\\S\\s|\\w\\W|\\W\\w|\\d\\D|\\D\\d)\]|\^\](?![^[]*\])/y)) {
    return { set: { members: "", negated: true }, namesBreak: true };
  }
  const start = reader.at;
  const nested = new ClassReader(reader, ignoreCase, true).read(0);
  if (nested) return nested;
  reader.at = start;
  const flat = new ClassReader(reader, ignoreCase, false).read(0);
  if (!flat) throw new SyntaxError("a [ is not closed");
  return flat;
}

class ClassReader {
  private listsBreak = false;

  constructor(
    private readonly reader: PatternReader,
    private readonly ignoreCase: boolean,
    private readonly nests: boolean,
  ) {}

  /** Undefined if the class is not closed. */
  read(depth: number): CharacterClass | undefined {
    const negated = this.reader.take(/\^/y) !== null;
    let set = depth > LIMITS.queryNesting ? undefined : this.union(depth);
    while (set && !this.reader.take(/\]/y)) {
      const operator = this.reader.take(/&&|--/y)?.[0];
      const right = this.union(depth);
      set = right && intersect(set, operator === "&&" ? right : complement(right));
    }
    return set && { set: negated ? complement(set) : set, namesBreak: this.listsBreak && !negated };
  }

  /** Reads at least one item, so a `]` that comes first is a member. */
  private union(depth: number): CharacterSet | undefined {
    const items: CharacterSet[] = [];
    do {
      const item = this.reader.isDone ? undefined : this.item(depth);
      if (!item) return undefined;
      items.push(item);
    } while (!this.reader.take(this.nests ? /(?=\]|&&[^\]]|--[[\\\p{L}])/uy : /(?=\])/y));
    return unite(items);
  }

  private item(depth: number): CharacterSet | undefined {
    const posix = this.reader.take(/\[:(\^?)([a-z]+):\]/y);
    if (posix) {
      const members = POSIX.get(this.ignoreCase ? posix[2].replace(/lower|upper/, "alpha") : posix[2]);
      if (members === undefined) throw new SyntaxError(`${posix[0]} is not a known class`);
      return { members, negated: posix[1] === "^" };
    }
    if (this.nests && this.reader.take(/\[/y)) return this.read(depth + 1)?.set;

    const first = this.member();
    if (typeof first !== "number") return first;
    const last = this.reader.take(/-(?=[^\]-])(?!\\[dwshp])/iy) ? this.member() : first;
    if (typeof last !== "number" || last < first) throw new SyntaxError("a range in a class is out of order");
    if (first !== 0x0a || last !== 0x0a) return { members: formatRange(first, last, this.ignoreCase) };
    this.listsBreak = true;
    return { members: BREAKS };
  }

  private member(): number | CharacterSet {
    return this.reader.take(/\\/y) ? readEscape(this.reader) : this.reader.takeCodePoint();
  }
}

const CONTROLS: Partial<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27 };
const SHORTHANDS: Record<string, string> = { d: String.raw`\p{Nd}`, w: WORD, s: BLANK + BREAKS, h: BLANK };

/** Reads what follows a backslash and stands for one character, or for one of a set. */
export function readEscape(reader: PatternReader): number | CharacterSet {
  const shorthand = reader.take(/[dwsh]/iy)?.[0];
  if (shorthand) return { members: SHORTHANDS[shorthand.toLowerCase()], negated: shorthand < "a" };

  const property = reader.take(/(p)(?:\{(\^?)([^}]*)\}|([a-z]))/iy);
  if (property) {
    const set = resolveProperty(property.at(3) ?? property[4]);
    return (property[1] === "P") === (property[2] === "^") ? set : complement(set);
  }
  return readCode(reader) ?? readCharacter(reader);
}

function readCode(reader: PatternReader): number | undefined {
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

function readCharacter(reader: PatternReader): number {
  if (reader.isDone) throw new SyntaxError("it ends with a backslash");
  const letter = reader.take(/[a-zA-Z\d]/y)?.[0];
  if (letter === undefined) return reader.takeCodePoint();
  const control = CONTROLS[letter];
  if (control === undefined) throw new SyntaxError(`\\${letter} is an unknown or incomplete escape`);
  return control;
}

/** JavaScript wants `sc=` before a script, and each name in its one spelling; other dialects do not. */
function resolveProperty(written: string): CharacterSet {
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
