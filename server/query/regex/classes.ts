import { LIMITS } from "../../../shared/limits";
import { BREAKS, complementOf, intersectionOf, rangeOf, unionOf, type CharacterSet } from "./character-sets";
import { readEscape } from "./escapes";
import type { Reader } from "./reader";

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
export function readClass(reader: Reader, ignoreCase: boolean): CharacterClass {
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
    private readonly reader: Reader,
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
      set = right && intersectionOf(set, operator === "&&" ? right : complementOf(right));
    }
    return set && { set: negated ? complementOf(set) : set, namesBreak: this.listsBreak && !negated };
  }

  /** Reads at least one item, so a `]` that comes first is a member. */
  private union(depth: number): CharacterSet | undefined {
    const items: CharacterSet[] = [];
    do {
      const item = this.reader.isDone ? undefined : this.item(depth);
      if (!item) return undefined;
      items.push(item);
    } while (!this.reader.take(this.nests ? /(?=\]|&&[^\]]|--[[\\\p{L}])/uy : /(?=\])/y));
    return unionOf(items);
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
    if (first !== 0x0a || last !== 0x0a) return { members: rangeOf(first, last, this.ignoreCase) };
    this.listsBreak = true;
    return { members: BREAKS };
  }

  private member(): number | CharacterSet {
    return this.reader.take(/\\/y) ? readEscape(this.reader) : this.reader.takeCodePoint();
  }
}
