// A span is one way to write a comment or a string. A language lists its spans, and the lexer's modes follow from them.
import { layout } from "../../../kernels/outline";
import { type Guard, LINE_ENDS, type Mode, pop, push, pushAfter, type Rule, skip, switchTo } from "./modes";

interface SpanOptions extends Guard {
  /** Any of these may stand before the opening delimiter, and then belong to it. */
  prefixes?: string[];
  /** A string that is not ends with its line, closed or not. */
  multiline?: boolean;
  /** Takes away the next character's meaning. For a string it is a backslash unless given; "" is none. */
  escape?: string;
  /** Other texts that mean nothing within it, such as a doubled quote. */
  literals?: string[];
  /** Texts of which only the first character means nothing. */
  skipsFirstOf?: string[];
  /** A text that must be closed within it before it can be closed itself. */
  nests?: string;
  /** The openers of interpolated code, each of which ends in a bracket. */
  holes?: string[];
  /** The closing delimiter stands twice, as in `s/a/b/`. */
  hasTwoParts?: boolean;
  mask?: number;
}

interface Span extends SpanOptions {
  region: number;
  open: string;
  /** Without it, the span ends with its line. */
  close?: string;
}

/** What can start in code: a span, or a rule of its own. */
export type Lexeme = Span | Rule;

const PARTNERS: Partial<Record<string, string>> = { "(": ")", "[": "]", "{": "}", "<": ">" };
export const NOT_WORD = /\W/;
export const AT_LINE_START: Guard = { condition: layout.IF_LINE_START };

export function comment(open: string, close?: string, options?: SpanOptions): Span {
  const multiline = close !== undefined;
  return { region: layout.REGION_COMMENT, mask: layout.MASK_COMMENT, open, close, multiline, ...options };
}

export function string(open: string, close: string | undefined, options?: SpanOptions): Span {
  return { region: layout.REGION_STRING, mask: layout.MASK_STRING, open, close, escape: "\\", ...options };
}

export function quoted(delimiter: string, options?: SpanOptions): Span {
  return string(delimiter, delimiter, options);
}

/** A string for each delimiter that may follow one of the openers, as in `q{…}` and `%w[…]`. Brackets nest. */
export function delimited(openers: string[], delimiters: string, options?: SpanOptions): Span[] {
  return Array.from(delimiters, (open) => {
    const close = PARTNERS[open];
    const nests = close ? open : undefined;
    return string(open, close ?? open, { multiline: true, prefixes: openers, nests, ...options });
  });
}

export function heredoc(text: string, guard?: Guard): Rule {
  return { ...guard, text, action: layout.ACTION_HEREDOC };
}

export const RAW: SpanOptions = { multiline: true, escape: "" };
export const SLASH_COMMENTS = [comment("//"), comment("/*", "*/")];
export const NESTING_SLASH_COMMENTS = [comment("//"), comment("/*", "*/", { nests: "/*" })];
export const QUOTES = [quoted('"'), quoted("'")];
/** For languages in which an apostrophe has other uses too. */
export const CHARACTER = quoted("'", { condition: layout.IF_CHARACTER });

/** The modes of one language's code, its comments and strings, and the code within those. */
export class Lexicon {
  /** What can start in code. */
  readonly rules: Rule[];
  private readonly withinLine: Rule[] = [];
  private readonly holes = new Map<string, Mode>();

  /** `exits` end the code, and a comment on its last line, where it is embedded in markup. */
  constructor(
    lexemes: Lexeme[],
    private readonly exits: Rule[] = [],
  ) {
    this.rules = lexemes.flatMap((lexeme) => {
      const rules = "region" in lexeme ? this.listOpeners(lexeme) : [lexeme];
      if (!("region" in lexeme) || lexeme.close !== undefined) this.withinLine.push(...rules);
      return rules;
    });
  }

  get code(): Mode {
    return { region: layout.REGION_CODE, mask: 0, listRules: () => [...this.exits, ...this.rules] };
  }

  /** The mode of code between a bracket and its partner, within a string or markup. */
  getHole(opener: string, multiline = true): Mode {
    const key = `${opener}${multiline}`;
    const hole: Mode = this.holes.get(key) ?? {
      region: layout.REGION_CODE,
      mask: layout.MASK_STRING,
      listRules: () => [
        ...(multiline ? this.rules : [...LINE_ENDS, ...this.withinLine]),
        pushAfter(opener, hole),
        { ...pop(PARTNERS[opener] ?? opener), boundary: 0 },
      ],
    };
    this.holes.set(key, hole);
    return hole;
  }

  private listOpeners(span: Span): Rule[] {
    const mode = this.createMode(span);
    const { after, before, condition } = span;
    return (span.prefixes ?? [""]).map((prefix) =>
      push(prefix + span.open, mode, {
        after: after ?? (/^\w/.test(prefix) ? NOT_WORD : undefined),
        before,
        condition,
      }),
    );
  }

  private createMode(span: Span): Mode {
    const { region, mask = 0, close, escape, nests, multiline = false } = span;
    const listEnds = (): Rule[] => {
      if (close === undefined) return this.exits;
      if (span.hasTwoParts) return [switchTo(close, this.createMode({ ...span, hasTwoParts: false }), 0)];
      // Every line of a block comment may have a star, and few have a slash.
      return [close === "*/" && !nests ? { ...pop(close), lead: 1 } : pop(close)];
    };
    const mode: Mode = {
      region,
      mask,
      listRules: () => [
        ...(span.literals ?? []).map((text) => skip(text)),
        ...(span.skipsFirstOf ?? []).map((text) => skip(text, 1)),
        ...(span.holes ?? []).map((text) => pushAfter(text, this.getHole(text.slice(-1), multiline))),
        ...(escape ? [skip(`${escape}\r\n`), skip(escape, escape.length + 1)] : []),
        ...listEnds(),
        ...(nests ? [push(nests, mode)] : []),
        ...(multiline ? [] : LINE_ENDS),
      ],
    };
    return mode;
  }
}
