// Turns a pattern in ripgrep's, PCRE's or JavaScript's dialect into JavaScript that finds what ripgrep would.
import { InputError } from "../../platform/errors";
import type { TermBody } from "../syntax";
import {
  type CharacterSet,
  escapeCodePoint,
  formatRange,
  toExpression,
  withinLine,
  WORD,
} from "./character-sets";
import { PatternReader, readClass, readEscape } from "./classes";

// JavaScript's own ^ and $ also hold inside a CRLF and at U+2028 and U+2029, where the editor starts no line.
const LINE_START = String.raw`^(?<!\r(?=\n)|[\u2028\u2029])`;
const LINE_END = String.raw`$(?!(?<=\r)\n|[\u2028\u2029])`;
const TEXT_START = "(?<![^])";
const TEXT_END = "(?![^])";

/** Any line end, in one way only, so that two of these cannot share a CRLF. */
const LINE_BREAK = String.raw`(?:\r?\n|\r(?!\n))`;

const AFTER_WORD = `(?<=[${WORD}])`;
const BEFORE_WORD = `(?=[${WORD}])`;
const NOT_AFTER_WORD = `(?<![${WORD}])`;
const NOT_BEFORE_WORD = `(?![${WORD}])`;

const WORD_START = NOT_AFTER_WORD + BEFORE_WORD;
const WORD_END = AFTER_WORD + NOT_BEFORE_WORD;
const WORD_BOUNDARY = `(?:${WORD_START}|${WORD_END})`;
const NO_WORD_BOUNDARY = `(?:${AFTER_WORD}${BEFORE_WORD}|${NOT_AFTER_WORD}${NOT_BEFORE_WORD})`;

const FLAGS = "mu";
/** Compiling happens on the thread that answers searches, and each \b grows to four large classes. */
const MAX_SOURCE_LENGTH = 60_000;
const WORD_CHARACTER = new RegExp(`^[${WORD}]$`, "u");
/** A word character, or a group of whole words, that cannot be left out. */
const WORD_FOLLOWS = new RegExp(
  String.raw`(?=(?:[${WORD}]|\\[wd]|\((?:\?:)?\w+(?:\|\w+)*\))(?![?*{]))`,
  "uy",
);

/** How a pattern treats line ends, which depends on whether any part of it mentions one. */
interface LineEnds {
  crosses: boolean;
  /** It has a \r, so \n and $ are not widened to cover CRLF. */
  hasCarriageReturn: boolean;
}

export function parseRegexTerm(text: string): TermBody {
  try {
    const first = new Translator(text, { crosses: false, hasCarriageReturn: false });
    let source = first.translate();
    const mentionsBreaks = first.mentioned.crosses || first.mentioned.hasCarriageReturn;
    if (mentionsBreaks) source = new Translator(text, first.mentioned).translate();
    return { kind: "regex", text, source, flags: new RegExp(source, FLAGS).flags, mentionsBreaks };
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
  readonly mentioned: LineEnds = { crosses: false, hasCarriageReturn: false };
  private readonly reader: PatternReader;
  /** The inline flags in force, and those of the groups around. */
  private flags = "";
  private readonly outerFlags: string[] = [];
  private previous = "";

  constructor(
    text: string,
    private readonly lineEnds: LineEnds,
  ) {
    this.reader = new PatternReader(text);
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
    this.mentioned.crosses ||= inline[1].includes("s");
    return inline[3] === ":" ? "(?:" : "";
  }

  private assertion(): string | undefined {
    const { crosses, hasCarriageReturn } = this.lineEnds;
    switch (this.reader.take(/[$^]|\\(?:b\{(?:start|end)\}|[AzZbB<>])/y)?.[0]) {
      case "^":
        return LINE_START;
      case "$":
        return hasCarriageReturn ? "$" : LINE_END;
      // To ripgrep, each line is a text of its own unless the search crosses lines.
      case "\\A":
        return crosses ? TEXT_START : LINE_START;
      case "\\z":
        return crosses ? TEXT_END : LINE_END;
      case "\\Z":
        return crosses ? `(?=${LINE_BREAK}?${TEXT_END})` : LINE_END;
      case "\\b":
        // Beside a known word character one look suffices, and V8 can still skip ahead to the literal.
        if (this.reader.take(WORD_FOLLOWS)) return NOT_AFTER_WORD;
        return WORD_CHARACTER.test(this.previous) ? NOT_BEFORE_WORD : WORD_BOUNDARY;
      case "\\B":
        return NO_WORD_BOUNDARY;
      case "\\b{start}":
        return WORD_START;
      case "\\b{end}":
        return WORD_END;
      // A word's edge in some dialects, and a needless escape in others.
      case "\\<":
        return `(?:<|${WORD_START})`;
      case "\\>":
        return `(?:>|${WORD_END})`;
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
      this.mentioned.crosses ||= namesBreak;
      return this.oneOf(set);
    }
    const read = reader.take(/\\/y) ? readEscape(reader) : reader.takeCodePoint();
    return typeof read === "number" ? this.character(read) : this.oneOf(read);
  }

  private oneOf(set: CharacterSet): string {
    return toExpression(this.lineEnds.crosses ? set : withinLine(set));
  }

  private lineBreak(): string {
    this.mentioned.crosses = true;
    return LINE_BREAK;
  }

  private character(codePoint: number): string {
    if (codePoint === 0x0d) this.mentioned.hasCarriageReturn = true;
    if (codePoint === 0x0a && !this.lineEnds.hasCarriageReturn) return this.lineBreak();
    // Node 20 has no inline flags, and the flag for the whole pattern is the search's to set.
    const cases = formatRange(codePoint, codePoint, this.flags.includes("i"));
    return cases === escapeCodePoint(codePoint) ? cases : `[${cases}]`;
  }
}
