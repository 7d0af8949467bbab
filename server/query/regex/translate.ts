// Turns a pattern in ripgrep's, PCRE's or JavaScript's dialect into JavaScript that finds what ripgrep would.
import { InputError } from "../../platform/errors";
import type { TermBody } from "../syntax";
import * as assertions from "./assertions";
import { expressionOf, literalOf, rangeOf, withinLine, WORD, type CharacterSet } from "./character-sets";
import { readClass } from "./classes";
import { readEscape } from "./escapes";
import { Reader } from "./reader";

const FLAGS = "mu";
/** Compiling happens on the thread that answers searches, and each \b grows to four large classes. */
const MAX_SOURCE_LENGTH = 60_000;
const WORD_CHARACTER = new RegExp(`^[${WORD}]$`, "u");
/** A word character, or a group of whole words, that cannot be left out. */
const WORD_FOLLOWS = new RegExp(
  String.raw`(?=(?:[${WORD}]|\\[wd]|\((?:\?:)?\w+(?:\|\w+)*\))(?![?*{]))`,
  "uy",
);

/** How a pattern treats line ends, which depends on what it names anywhere. */
interface LineEnds {
  crosses: boolean;
  /** It names \r, so \n and $ mean just what they say. */
  spellsReturn: boolean;
}

export function regexTermOf(text: string): TermBody {
  try {
    const first = new Translator(text, { crosses: false, spellsReturn: false });
    let source = first.translate();
    if (first.named.crosses || first.named.spellsReturn)
      source = new Translator(text, first.named).translate();
    return { kind: "regex", text, source, flags: new RegExp(source, FLAGS).flags };
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    const cause = error.message.replace(/^Invalid regular expression: .*: (.)/s, (_, initial: string) =>
      initial.toLowerCase(),
    );
    const shown = text.length > 80 ? `${text.slice(0, 80).toWellFormed()}…` : text;
    throw new InputError(`The regular expression /${shown}/ is not valid: ${cause}.`);
  }
}

class Translator {
  readonly named: LineEnds = { crosses: false, spellsReturn: false };
  private readonly reader: Reader;
  /** The inline flags in force, and those of the groups around. */
  private flags = "";
  private readonly outerFlags: string[] = [];
  private previous = "";

  constructor(
    text: string,
    private readonly lineEnds: LineEnds,
  ) {
    this.reader = new Reader(text);
  }

  translate(): string {
    let source = "";
    while (!this.reader.isDone) {
      if (this.flags.includes("x") && this.reader.take(/\s+|#.*/y)) continue;
      this.previous = this.quantifier() ?? this.group() ?? this.assertion() ?? this.atom();
      source += this.previous;
      if (source.length > MAX_SOURCE_LENGTH) throw new SyntaxError("it is too large");
    }
    return source;
  }

  /** A possessive quantifier is read as a plain one, which finds no less. */
  private quantifier(): string | undefined {
    const match = this.reader.take(/([*+?]|\{(?:\d+,?\d*|,\d+)\})([?+]?)/y);
    if (!match) return undefined;
    const isLazy = (match[2] === "?") !== this.flags.includes("U");
    return match[1].replace("{,", "{0,") + (isLazy ? "?" : "");
  }

  private group(): string | undefined {
    if (this.reader.take(/\(\?#[^)]*\)/y)) return "";
    const reference = this.reader.take(/\(\?P=(\w+)\)/y);
    if (reference) return `\\k<${reference[1]}>`;
    if (this.reader.take(/\)/y)) {
      this.flags = this.outerFlags.pop() ?? "";
      return ")";
    }
    const inline = this.reader.take(/\(\?(?!\))([imsuxRU]*)(?:-([imsuxRU]+))?([:)])/y);
    const open = inline ? undefined : this.reader.take(/\((?:\?(?:<?[=!]|>|P?<[^>]*>))?/y)?.[0];
    if (open !== undefined || inline?.[3] === ":") this.outerFlags.push(this.flags);
    if (!inline) {
      if (open === "(" && this.reader.take(/\?/y)) throw new SyntaxError("(? starts no known kind of group");
      return open?.replace("?P<", "?<").replace("?>", "?:");
    }
    this.flags = (this.flags + inline[1]).replace(/./g, (flag) => (inline.at(2)?.includes(flag) ? "" : flag));
    this.named.crosses ||= inline[1].includes("s");
    return inline[3] === ":" ? "(?:" : "";
  }

  private assertion(): string | undefined {
    const { crosses, spellsReturn } = this.lineEnds;
    switch (this.reader.take(/[$^]|\\(?:b\{(?:start|end)\}|[AzZbB<>])/y)?.[0]) {
      case "^":
        return assertions.LINE_START;
      case "$":
        return spellsReturn ? "$" : assertions.LINE_END;
      // To ripgrep, each line is a text of its own unless the search crosses lines.
      case "\\A":
        return crosses ? assertions.TEXT_START : assertions.LINE_START;
      case "\\z":
        return crosses ? assertions.TEXT_END : assertions.LINE_END;
      case "\\Z":
        return crosses ? `(?=${assertions.LINE_BREAK}?${assertions.TEXT_END})` : assertions.LINE_END;
      case "\\b":
        // Beside a known word character one look suffices, and V8 can still skip ahead to the literal.
        if (this.reader.take(WORD_FOLLOWS)) return assertions.NOT_AFTER_WORD;
        return WORD_CHARACTER.test(this.previous) ? assertions.NOT_BEFORE_WORD : assertions.WORD_BOUNDARY;
      case "\\B":
        return assertions.NO_WORD_BOUNDARY;
      case "\\b{start}":
        return assertions.WORD_START;
      case "\\b{end}":
        return assertions.WORD_END;
      // A word's edge in some dialects, and a needless escape in others.
      case "\\<":
        return `(?:<|${assertions.WORD_START})`;
      case "\\>":
        return `(?:>|${assertions.WORD_END})`;
      default:
        return undefined;
    }
  }

  private atom(): string {
    const { reader } = this;
    const unchanged = reader.take(/\||\\(?:[1-9]\d*|k<[^>]*>)/y)?.[0];
    if (unchanged) return unchanged;
    if (reader.take(/\./y)) return this.flags.includes("s") ? "[^]" : String.raw`[^\r\n]`;
    if (reader.take(/\\R|\r\n/y)) return this.lineBreak();
    const quoted = reader.take(/\\Q(.*?)(?:\\E|$)/sy)?.[1];
    if (quoted !== undefined)
      return Array.from(quoted, (one) => this.character(one.codePointAt(0) ?? 0)).join("");
    if (reader.take(/\[/y)) {
      const { set, namesBreak } = readClass(reader, this.flags.includes("i"));
      this.named.crosses ||= namesBreak;
      return this.oneOf(set);
    }
    const read = reader.take(/\\/y) ? readEscape(reader) : reader.takeCodePoint();
    return typeof read === "number" ? this.character(read) : this.oneOf(read);
  }

  private oneOf(set: CharacterSet): string {
    return expressionOf(this.lineEnds.crosses ? set : withinLine(set));
  }

  private lineBreak(): string {
    this.named.crosses = true;
    return assertions.LINE_BREAK;
  }

  private character(codePoint: number): string {
    if (codePoint === 0x0d) this.named.spellsReturn = true;
    if (codePoint === 0x0a && !this.lineEnds.spellsReturn) return this.lineBreak();
    // Node 20 has no inline flags, and the flag for the whole pattern is the search's to set.
    const cases = rangeOf(codePoint, codePoint, this.flags.includes("i"));
    return cases === literalOf(codePoint) ? cases : `[${cases}]`;
  }
}
