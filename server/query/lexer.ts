// Splits a query into lexemes: words, and the brackets that group them. Whether a bracket groups depends on what
// follows it, so there are two scans: one with every likely bracket as syntax, and one with only those that group.
import { CJK_CHARACTERS } from "../text/tokens";
import { FILE_CLASS_NAMES, FILTER_FIELDS, getFilterDeclaration, isFilterField } from "./filters";
import { REGION_KINDS } from "./regions";
import { FIELDS } from "./syntax";

interface Offsets {
  start: number;
  end: number;
}

/** `-`, then a field, then a value. */
export interface Word extends Offsets {
  kind: "word";
  minus: boolean;
  /** The word's own field, or that of the brackets around it. */
  field?: string;
  valueStart: number;
  /** Where the quote at `valueStart` closes, if the value is quoted. */
  quoteEnd?: number;
}

export interface OpenBracket extends Offsets {
  kind: "open";
  minus: boolean;
  field?: string;
}

export interface CloseBracket extends Offsets {
  kind: "close";
  boost: number;
}

export type Lexeme = Word | OpenBracket | CloseBracket;

export const BOOST = String.raw`\^(\d{1,6}(?:\.\d{1,6})?)`;

const TERM_END = String.raw`(?=$|[\s()（）${CJK_CHARACTERS}])`;
const SPACES = /\s*/y;
// A bracket that closes within its word, as in (int)x, holds no operator.
const OPEN = new RegExp(
  String.raw`(-?)(?:(heading|def|in|${FILTER_FIELDS.join("|")})[:：])?[(（](?![^\s()"“]*\))`,
  "y",
);
const CLOSE = new RegExp(String.raw`[)）](?:${BOOST}|\^)?${TERM_END}`, "uy");
// Two colons are a path in code, as in regex::Regex.
const PREFIX = new RegExp(`(-?)(?:(${FIELDS.join("|")})[:：](?!:))?`, "y");
const MINUS = /(-?)/y;
const AFTER_QUOTE = new RegExp(String.raw`(?:[~～]\d*)?(?:\^[\d.]*)?`, "y");
const TERM_BREAK = /$|\s/y;
// CJK text needs no space after a phrase; but a quoted sentence that runs on into more text is prose.
const CJK_TEXT = new RegExp(`[${CJK_CHARACTERS}]`, "uy");
const SENTENCE_MARK = /[，。！？；、]/;
const BRACKETED_RANGE = /[[{【]\s*[^\s\]}】]+\s+TO\s+[^\s\]}】]+\s*[\]}】]/iy;
const OPERATOR = /^(?:AND|OR|NOT)$/;

/** `in:` and `is:` are common in prose and in other tools' queries, so they are fields only before one of their values. */
const KNOWN_VALUES: Partial<Record<string, RegExp>> = {
  in: compileValueList(REGION_KINDS),
  is: compileValueList(FILE_CLASS_NAMES),
};

function compileValueList(values: readonly string[]): RegExp {
  const value = `(?:${values.join("|")})`;
  return new RegExp(String.raw`${value}(?:[,，|]${value})*(?=$|[\s)）])`, "iy");
}

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

function skip(pattern: RegExp, text: string, at: number): number {
  return at + (matchAt(pattern, text, at)?.[0].length ?? 0);
}

/** The fields in `textFields` are read as text. */
export function splitQuery(text: string, textFields: readonly string[] = []): Lexeme[] {
  const brackets = findGroupingBrackets(scan(text, textFields), text);
  return scan(text, textFields, brackets);
}

/** Matches OPEN or PREFIX, unless the field that it has is text there. */
function matchField(
  pattern: RegExp,
  text: string,
  at: number,
  textFields: readonly string[],
): RegExpExecArray | null {
  const match = matchAt(pattern, text, at);
  const field = match?.at(2);
  if (!match || field === undefined) return match;
  const values = KNOWN_VALUES[field];
  const valueStart = pattern === OPEN ? skip(SPACES, text, at + match[0].length) : at + match[0].length;
  return textFields.includes(field) || (values && !matchAt(values, text, valueStart)) ? null : match;
}

/** With `brackets`, only the brackets that start there are syntax. */
function scan(text: string, textFields: readonly string[], brackets?: Set<number>): Lexeme[] {
  const lexemes: Lexeme[] = [];
  const fields: (string | undefined)[] = [];
  const closesAt = (at: number, depth = 0): boolean =>
    brackets?.has(at) ?? (depth <= 0 && fields.length > 0 && matchAt(CLOSE, text, at) !== null);

  for (let start = skip(SPACES, text, 0); start < text.length;) {
    const open = (brackets?.has(start) ?? true) && matchField(OPEN, text, start, textFields);
    const close = closesAt(start) && matchAt(CLOSE, text, start);
    let lexeme: Lexeme;
    if (open) {
      lexeme = {
        kind: "open",
        start,
        end: start + open[0].length,
        minus: open[1] === "-",
        field: open.at(2),
      };
      fields.push(lexeme.field ?? fields.at(-1));
    } else if (close) {
      lexeme = { kind: "close", start, end: start + close[0].length, boost: Number(close[1]) || 1 };
      fields.pop();
    } else lexeme = scanWord(text, start, textFields, fields.at(-1), closesAt);
    lexemes.push(lexeme);
    start = skip(SPACES, text, lexeme.end);
  }
  return lexemes;
}

function scanWord(
  text: string,
  start: number,
  textFields: readonly string[],
  outerField: string | undefined,
  closesAt: (at: number, depth?: number) => boolean,
): Word {
  const prefix = matchField(PREFIX, text, start, textFields) ?? matchAt(MINUS, text, start);
  const valueStart = start + (prefix?.[0].length ?? 0);
  const field = prefix?.at(2) ?? outerField;
  const word: Word = { kind: "word", start, end: valueStart, minus: prefix?.[1] === "-", field, valueStart };

  const quoteEnd = findClosingQuote(text, valueStart);
  if (quoteEnd > 0 && text.slice(valueStart + 1, quoteEnd).trim() + (field ?? "") !== "") {
    const end = skip(AFTER_QUOTE, text, quoteEnd + 1);
    const runsOn =
      matchAt(CJK_TEXT, text, end) && (field ?? !SENTENCE_MARK.test(text.slice(valueStart, quoteEnd)));
    if (closesAt(end) || matchAt(TERM_BREAK, text, end) || runsOn) return { ...word, end, quoteEnd };
  }

  if (isFilterField(field) && getFilterDeclaration(field).isRange)
    word.end = skip(BRACKETED_RANGE, text, valueStart);
  for (let depth = 0; word.end < text.length && !/\s/.test(text[word.end]); word.end++) {
    const character = text[word.end];
    if (text[word.end - 1] === "\\" && text[word.end - 2] !== "\\") continue;
    if (word.end > start && closesAt(word.end, depth)) break;
    if ("(（".includes(character)) depth++;
    if (")）".includes(character)) depth--;
  }
  return word;
}

/** Where the brackets start that group: those around an operator, or around several words that an operator takes. */
function findGroupingBrackets(lexemes: Lexeme[], text: string): Set<number> {
  const textAt = (index: number): string =>
    index in lexemes ? text.slice(lexemes[index].start, lexemes[index].end) : "";
  const brackets = new Set<number>();
  const open: { index: number; lexeme: OpenBracket; holdsOperator: boolean }[] = [];

  for (const [index, lexeme] of lexemes.entries()) {
    const group = open.at(-1);
    if (lexeme.kind === "open") open.push({ index, lexeme, holdsOperator: false });
    else if (!group) continue;
    else if (lexeme.kind === "word") {
      const follows = index > group.index + 1;
      const joins = OPERATOR.test(textAt(index)) && (follows || textAt(index) === "NOT");
      const excludes = follows && /^-[\p{L}"“]/u.test(textAt(index));
      group.holdsOperator ||= excludes || (joins && lexemes.at(index + 1)?.kind !== "close");
    } else {
      open.pop();
      const isOperand =
        group.lexeme.field !== undefined ||
        OPERATOR.test(textAt(group.index - 1)) ||
        OPERATOR.test(textAt(index + 1));
      if (!group.holdsOperator && !(isOperand && index - group.index > 2)) continue;
      brackets.add(group.lexeme.start).add(lexeme.start);
      const outer = open.at(-1);
      if (outer) outer.holdsOperator = true;
    }
  }
  return brackets;
}

/** The quotes that close each opening one, likeliest first: an input method may type the wrong one of a pair, or be switched midway. */
const CLOSERS: Partial<Record<string, string[]>> = {
  '"': ['"', "”"],
  "“": ["”", "“", '"'],
  "”": ["“", "”", '"'],
  "＂": ["＂", '"'],
  "「": ["」"],
  "『": ["』"],
};

export function isQuote(character: string): boolean {
  return CLOSERS[character] !== undefined;
}

/** Where the quote at `open` closes, or -1. A backslash hides a closing quote, unless no other follows. */
function findClosingQuote(text: string, open: number): number {
  for (const closer of CLOSERS[text.charAt(open)] ?? []) {
    const first = text.indexOf(closer, open + 1);
    if (first < 0) continue;
    for (let at = open + 1; at < text.length; at += text[at] === "\\" ? 2 : 1) {
      if (text[at] === closer) return at;
    }
    return first;
  }
  return -1;
}
