import { LIMITS } from "../../../shared/limits";
import { type CompleteParams, type Completion, SORT_ORDERS } from "../../../shared/search";
import { buildFacets } from "../../query/facets";
import { getFilterDeclaration, isFilterField } from "../../query/filters";
import { splitQuery } from "../../query/lexer";
import { REGION_KINDS } from "../../query/regions";
import { FIELDS, SAME_SCOPES } from "../../query/syntax";
import { fold } from "../../text/fold";
import { CJK, tokenize, WORD } from "../../text/tokens";
import { completeCjkWord } from "./cjk-completions";
import { type AssistContext, withCandidates } from "./context";

const DEFAULT_LIMIT = 8;
const MIN_FIELD_PREFIX_LENGTH = 2;

const FIXED_VALUES = new Map<string, readonly string[]>([
  ["sort", SORT_ORDERS],
  ["same", SAME_SCOPES],
  ["in", REGION_KINDS],
]);

/** Ways to finish the term that a query ends with: by words of the workspace, a field's name, or a field's value. */
export async function completeQuery(context: AssistContext, params: CompleteParams): Promise<Completion[]> {
  const { query, limit = DEFAULT_LIMIT } = params;
  const word = query.length > LIMITS.queryLength || limit === 0 ? undefined : splitQuery(query).at(-1);
  if (word?.kind !== "word" || word.end < query.length || word.quoteEnd !== undefined) return [];

  // The lexer takes these two for text until their value is whole.
  const unfinished = word.field === undefined ? /^(in|is)[:：]/.exec(query.slice(word.valueStart)) : null;
  const field = unfinished?.[1] ?? word.field;
  const valueStart = word.valueStart + (unfinished?.[0].length ?? 0);
  const value = query.slice(valueStart);
  let values: string[];
  if (field === undefined || field === "heading" || field === "def") {
    const isFieldStart = field === undefined && value.length >= MIN_FIELD_PREFIX_LENGTH;
    const fields = FIELDS.filter((name) => isFieldStart && name.startsWith(value)).map((name) => `${name}:`);
    const words = await completeText(context, value, limit);
    values = [...words.slice(0, Math.max(1, limit - fields.length)), ...fields];
  } else values = (await listFieldValues(context, field)).filter((known) => continues(known, value));

  return values.slice(0, limit).map((completed) => {
    const whole = query.slice(0, valueStart) + completed;
    return { term: whole.slice(word.start + Number(word.minus)), query: whole };
  });
}

/** A folder's filter starts with a quote or a slash that nobody types first. */
function continues(known: string, typed: string): boolean {
  const bare = (text: string): string => fold(text).replace(/^"?\/?/, "");
  return known !== typed && bare(known).startsWith(bare(typed));
}

async function listFieldValues(context: AssistContext, field: string): Promise<readonly string[]> {
  if (!isFilterField(field)) return FIXED_VALUES.get(field) ?? [];
  const { facet, examples = [] } = getFilterDeclaration(field);
  if (!facet) return examples;
  const counts = await withCandidates(context, { kind: "everything" }, (files) => files.countFacets());
  const facets = buildFacets(counts);
  const used = facets[facet]
    .filter(({ value }) => value !== "")
    .map(({ filter }) => filter.slice(field.length + 1));
  return [...new Set([...used, ...examples])];
}

/** Completes the last word of `text`, so that "std::vec" becomes "std::vector". */
async function completeText(context: AssistContext, text: string, limit: number): Promise<string[]> {
  const last = tokenize(text).at(-1);
  let words: string[] = [];
  if (last?.class === CJK) words = await completeCjkWord(context, last.text);
  if (last?.class === WORD) {
    // Spellings that differ only in case count once, so more are asked for than are shown.
    const found = await context.backend.words(
      { kind: "prefix", text: last.text },
      2 * limit + 2,
      context.signal,
    );
    words = found.map(({ word }) => word);
  }
  const seen = new Set([fold(last?.text ?? "")]);
  return words
    .filter((word) => !seen.has(fold(word)) && seen.add(fold(word)))
    .map((word) => text.slice(0, last?.start) + word);
}
