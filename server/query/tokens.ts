// Reads each word of a query as a term, a filter, a limit to regions (in:), a directive (sort:, same:) or plain text.
import { SORT_ORDERS } from "../../shared/search";
import { InputError } from "../platform/errors";
import { CJK_CHARACTERS } from "../text/tokens";
import { parseName } from "./definitions";
import { isFilterField, parseFilters } from "./filters";
import { BOOST, type CloseBracket, isQuote, type Lexeme, type OpenBracket, type Word } from "./lexer";
import { parseRegexTerm } from "./regex/translate";
import { parseRegionLimit, type RegionLimit } from "./regions";
import { type Query, type QueryNode, SAME_SCOPES, type Term, type TermBody } from "./syntax";

export interface Operand {
  kind: "operand";
  node: QueryNode | { kind: "regions"; limit: RegionLimit };
  minus: boolean;
  /** Written with a field that makes a query of it, and so clearly syntax. */
  hasField: boolean;
  /** The whole word as plain text: what it means where its operator or `-` has nothing to work on. */
  asText: Term & { kind: "text" };
}

export type Token = Operand | OpenBracket | CloseBracket;

interface Directive {
  kind: "directive";
  directive: Pick<Query, "same" | "sort">;
}

export function parseToken(lexeme: Lexeme, text: string, now: number): Token | Directive {
  if (lexeme.kind !== "word") return lexeme;
  const { start, end, field, minus } = lexeme;
  const asText = createTerm({ kind: "text", text: text.slice(start, end) }, start, end);
  const plain: Operand = { kind: "operand", node: asText, minus: false, hasField: false, asText };
  if (/^(?:AND|OR|NOT)$/.test(asText.text)) return plain;

  const value = sliceValue(lexeme, text);
  if (value === "") return plain;
  if (field === "sort" || field === "same")
    return (minus ? undefined : parseDirective(field, value)) ?? plain;
  if (minus && field === undefined && lexeme.quoteEnd === undefined && !canBeExcluded(value)) return plain;
  const node = parseOperand(lexeme, text, value, now);
  return node ? { ...plain, node, minus, hasField: ![undefined, "def", "in"].includes(field) } : plain;
}

function createTerm<Body extends TermBody>(
  body: Body,
  start: number,
  end: number,
  boost = 1,
): Body & Omit<Term, keyof TermBody> {
  return { ...body, boost, inHeading: false, at: [start, end] };
}

function sliceValue({ valueStart, quoteEnd, end }: Word, text: string): string {
  return quoteEnd === undefined ? text.slice(valueStart, end) : text.slice(valueStart + 1, quoteEnd);
}

/** Not in --force, ->next, -= or -*-, nor where the word ends as code does: -EINVAL; or -1) */
function canBeExcluded(value: string): boolean {
  const endsLikeCode = /[;,]$|^[^(]*\)|^[^[]*\]/.test(value);
  return /[\p{L}\p{N}_]/u.test(value) && !/^[->=(]/.test(value) && !isQuote(value[0]) && !endsLikeCode;
}

/** Undefined where the word is half typed. */
function parseOperand(word: Word, text: string, value: string, now: number): Operand["node"] | undefined {
  const { field, valueStart, quoteEnd, end } = word;
  const isQuoted = quoteEnd !== undefined;
  const hasOpenQuote = !isQuoted && isQuote(value[0]);
  if (field === "in") {
    const limit = parseRegionLimit(value);
    return limit && { kind: "regions", limit };
  }
  if (isFilterField(field)) {
    if (hasOpenQuote || (!isQuoted && value.startsWith("="))) return undefined;
    const children = parseFilters(field, value, now).map((filter): QueryNode => ({
      kind: "filter",
      filter,
    }));
    return children.length > 1 ? { kind: "or", children } : children.at(0);
  }

  // In a regular expression without quotes, ^2 is part of the pattern.
  const [rest, boost] =
    field === "regex" && !isQuoted ? [value, 1] : splitBoost(text.slice(valueStart, end), isQuoted);
  let body: TermBody | undefined;
  if (field === "regex") body = parseRegexTerm(value);
  else if (field === "pinyin") body = hasOpenQuote ? undefined : parsePinyin(isQuoted ? value : rest);
  else if (field === "def") body = hasOpenQuote ? undefined : parseDefinition(rest, isQuoted && value);
  else body = isQuoted ? parsePhrase(value, rest.slice(value.length + 2)) : parseBareWord(rest);
  if (!body) return undefined;

  const start = valueStart + Number(isQuoted);
  const length = isQuoted ? value.length : ("text" in body ? body.text : rest).length;
  return { ...createTerm(body, start, start + length, boost), inHeading: field === "heading" };
}

function parseDirective(field: "sort" | "same", value: string): Directive | undefined {
  const choose = <Choice extends string>(choices: readonly Choice[]): Choice | undefined => {
    const lower = value.toLowerCase();
    if (isQuote(value[0]) || choices.some((choice) => choice.startsWith(lower))) {
      return choices.find((choice) => choice === lower);
    }
    throw new InputError(
      `${field}:${value} is unknown. Use ${choices.join(", ")}; or put it in quotes to search for it.`,
    );
  };
  const directive = field === "sort" ? { sort: choose(SORT_ORDERS) } : { same: choose(SAME_SCOPES) };
  return (directive.sort ?? directive.same) && { kind: "directive", directive };
}

const BOOSTED = new RegExp(`${BOOST}$`);
const LETTER = /\p{L}/u;
const CJK = new RegExp(`[${CJK_CHARACTERS}]`, "u");
const TYPO = /^([\p{L}\p{M}\p{N}_]{2,})[~～]([12]?)$/u;
const WILDCARD_PIECE = /^(?:[\p{L}\p{M}\p{N}_]+(?:(?:[-.]|::)[\p{L}\p{M}\p{N}_]+)*-?)?$/u;

/** Takes a `^n` off a word. Arithmetic, as in 2^32 or (a+b)^2, stays as it is. */
function splitBoost(word: string, isQuoted: boolean): [rest: string, boost: number] {
  const match = BOOSTED.exec(word);
  const rest = word.slice(0, match?.index);
  const boost = Number(match?.[1]);
  return boost > 0 && (isQuoted || (LETTER.test(rest) && !/[)\]}^]$/.test(rest))) ? [rest, boost] : [word, 1];
}

/** A word without quotes. */
function parseBareWord(word: string): TermBody {
  const typo = TYPO.exec(word);
  // After CJK text a wave dash marks a tone of voice or a range, not a typo.
  if (typo && LETTER.test(typo[1]) && !(word.includes("～") && CJK.test(word))) {
    return { kind: "typo", text: typo[1], edits: typo[2] === "2" ? 2 : 1 };
  }
  const pieces = word.split("*");
  return isWildcard(word, pieces) ? { kind: "wildcard", text: word, pieces } : { kind: "text", text: word };
}

function isWildcard(word: string, pieces: string[]): boolean {
  if (pieces.length === 1 || word === "*" || word.includes("**")) return false;
  const isProduct = pieces.every((piece) => /^(?:[\d.]+|.)$/u.test(piece) && !CJK.test(piece));
  return !isProduct && pieces.every((piece) => WILDCARD_PIECE.test(piece));
}

/** `suffix` is what follows the closing quote. Undefined for a phrase of no words. */
function parsePhrase(quoted: string, suffix: string): TermBody | undefined {
  const words = quoted.replace(/\\[\\"]/g, (pair) => (pair === '\\"' ? '"' : pair)).match(/\S+/g);
  if (!words) return undefined;
  const slop = /^[~～](\d{1,9})/.exec(suffix);
  return slop ? { kind: "phrase", words, slop: Number(slop[1]) } : { kind: "phrase", words };
}

/** `typed` is all that follows the colon, and `quoted` what it has in quotes. Undefined for an empty name. */
function parseDefinition(typed: string, quoted: string | false): TermBody | undefined {
  const kind = "definition";
  const literal = `def:${typed}`;
  if (quoted !== false) return quoted.trim() ? { kind, ...parseName(quoted, true), literal } : undefined;
  const typo = /^([^*]*[\p{L}\p{M}\p{N}_]{2})[~～]([12]?)$/u.exec(typed);
  const body = { kind, ...parseName(typo?.[1] ?? typed, false), literal } as const;
  return typo ? { ...body, edits: typo[2] === "2" ? 2 : 1 } : body;
}

/** Tones, as marks or digits, and what stands between syllables are left out. */
function parsePinyin(value: string): TermBody {
  const letters = value
    .normalize("NFKD")
    .toLowerCase()
    .replace(/u[\u0308:]/g, "v")
    .replace(/[\p{M}\s'‘’-]|(?<=[a-z])[1-5]/gu, "");
  if (/^[a-z]+$/.test(letters)) return { kind: "pinyin", letters };
  throw new InputError(`pinyin:${value} is not pinyin. Write a reading in letters, as in pinyin:shujuku.`);
}
