import { SORT_ORDERS } from "../../../shared/search";
import { InputError } from "../../platform/errors";
import { regexTermOf } from "../regex/translate";
import { FILTER_FIELDS, type Query, type QueryNode, SAME_SCOPES, type Term, type TermBody } from "../syntax";
import { filtersOf } from "./filter-values";
import type { Close, Open, Piece, Word } from "./pieces";
import { isQuote } from "./quotes";
import { bodyOf, phraseOf, pinyinOf, splitBoost } from "./term-bodies";

export interface Operand {
  kind: "operand";
  node: QueryNode;
  minus: boolean;
  /** Written with a field, and so clearly syntax. */
  hasField: boolean;
  /** The whole word as plain text: what it means where its operator or `-` has nothing to work on. */
  asText: Term & { kind: "text" };
}

export type Token = Operand | Open | Close;

interface Setting {
  kind: "setting";
  setting: Pick<Query, "same" | "sort">;
}

export function tokenOf(piece: Piece, text: string, now: number): Token | Setting {
  if (piece.kind !== "word") return piece;
  const { start, end, field, minus } = piece;
  const asText = termOf({ kind: "text", text: text.slice(start, end) }, start, end);
  const plain: Operand = { kind: "operand", node: asText, minus: false, hasField: false, asText };
  if (/^(?:AND|OR|NOT)$/.test(asText.text)) return plain;

  const value = valueOf(piece, text);
  if (value === "") return plain;
  if (field === "sort" || field === "same") return (minus ? undefined : settingOf(field, value)) ?? plain;
  if (minus && field === undefined && piece.quoteEnd === undefined && !canBeExcluded(value)) return plain;
  const node = nodeOf(piece, text, value, now);
  return node ? { ...plain, node, minus, hasField: field !== undefined } : plain;
}

function termOf<Body extends TermBody>(
  body: Body,
  start: number,
  end: number,
  boost = 1,
): Body & Omit<Term, keyof TermBody> {
  return { ...body, boost, inHeading: false, at: [start, end] };
}

function valueOf({ valueStart, quoteEnd, end }: Word, text: string): string {
  return quoteEnd === undefined ? text.slice(valueStart, end) : text.slice(valueStart + 1, quoteEnd);
}

/** Not in --force, ->next, -= or -*-, nor where the word ends as code does: -EINVAL; or -1) */
function canBeExcluded(value: string): boolean {
  const endsLikeCode = /[;,]$|^[^(]*\)|^[^[]*\]/.test(value);
  return /[\p{L}\p{N}_]/u.test(value) && !/^[->=(]/.test(value) && !isQuote(value[0]) && !endsLikeCode;
}

/** Undefined where the word is half typed. */
function nodeOf(word: Word, text: string, value: string, now: number): QueryNode | undefined {
  const { field, valueStart, quoteEnd, end } = word;
  const isQuoted = quoteEnd !== undefined;
  const hasOpenQuote = !isQuoted && isQuote(value[0]);
  const filterField = FILTER_FIELDS.find((name) => name === field);
  if (filterField) {
    if (hasOpenQuote || (!isQuoted && value.startsWith("="))) return undefined;
    const children = filtersOf(filterField, value, now)?.map((filter): QueryNode => ({
      kind: "filter",
      filter,
    }));
    return children && (children.length > 1 ? { kind: "or", children } : children[0]);
  }

  // In a regular expression without quotes, ^2 is part of the pattern.
  const [rest, boost] =
    field === "regex" && !isQuoted ? [value, 1] : splitBoost(text.slice(valueStart, end), isQuoted);
  let body: TermBody | undefined;
  if (field === "regex") body = regexTermOf(value);
  else if (field === "pinyin") body = hasOpenQuote ? undefined : pinyinOf(isQuoted ? value : rest);
  else body = isQuoted ? phraseOf(value, rest.slice(value.length + 2)) : bodyOf(rest);
  if (!body) return undefined;

  const start = valueStart + Number(isQuoted);
  const length = isQuoted ? value.length : ("text" in body ? body.text : rest).length;
  return { ...termOf(body, start, start + length, boost), inHeading: field === "heading" };
}

function settingOf(field: "sort" | "same", value: string): Setting | undefined {
  const choose = <Choice extends string>(choices: readonly Choice[]): Choice | undefined => {
    const lower = value.toLowerCase();
    if (isQuote(value[0]) || choices.some((choice) => choice.startsWith(lower))) {
      return choices.find((choice) => choice === lower);
    }
    throw new InputError(
      `${field}:${value} is unknown. Use ${choices.join(", ")}; or put it in quotes to search for it.`,
    );
  };
  const setting = field === "sort" ? { sort: choose(SORT_ORDERS) } : { same: choose(SAME_SCOPES) };
  return (setting.sort ?? setting.same) && { kind: "setting", setting };
}
