// Clauses that find a text, or a typo of it, in the fields that terms.ts describes. A piece is a substring of a
// token.
import type { TextQuery } from "../../../query/index-query";
import { fold, foldedForms } from "../../../text/fold";
import { CJK, toBigrams, type Token, tokenize, WORD } from "../../../text/tokens";
import { MAX_WORD_LENGTH, type Field } from "../schema";
import { EDGE, jointWidth, REPLACEMENT, sanitizeToken, toJointHalves, toTrigrams } from "../terms";
import {
  allWithinBudget,
  MATCH_ALL_INEXACT,
  anyOf,
  anyTerm,
  leaf,
  inexact,
  term,
  type Clause,
} from "./clause";
import { expandVariants, type Variants } from "./term-variants";

/** Whether a piece is known to be at the start, and at the end, of its token. */
interface Edges {
  start?: boolean;
  end?: boolean;
}

// A longer phrase would rule out no more files.
const MAX_PHRASE_GRAMS = 48;

// Each variant of a piece or of a typo costs a clause, whereas a long list of terms costs one.
const MAX_PIECE_VARIANTS = 16;
const MAX_TERM_VARIANTS = 4096;

/** Matches the files that have a folded term in a field. */
export function foldedTermClause(field: Field, folded: string, variants: Variants): Clause {
  const { texts, isWhole } = expandVariants(folded, variants, MAX_TERM_VARIANTS);
  if (!isWhole) return MATCH_ALL_INEXACT;
  return texts.length === 1 ? term(field, folded) : anyTerm(field, texts);
}

/** Matches the files that have a token containing `piece` in a gram field. */
export function pieceClause(field: Field, piece: string, variants: Variants, edges: Edges = {}): Clause {
  const { texts, isWhole } = expandVariants(piece, variants, MAX_PIECE_VARIANTS);
  const clause = anyOf(texts.map((text) => gramClause(field, text, { ...edges, end: edges.end && isWhole })));
  return isWhole ? clause : inexact(clause);
}

function gramClause(field: Field, piece: string, edges: Edges): Clause {
  const pieceCharacters = Array.from(sanitizeToken(piece));
  const characters = [...(edges.start ? [EDGE] : []), ...pieceCharacters, ...(edges.end ? [EDGE] : [])];
  const grams = toTrigrams(characters);
  const exact = !pieceCharacters.includes(REPLACEMENT) && grams.length <= MAX_PHRASE_GRAMS;
  if (grams.length > 0)
    return { ...leaf({ match_phrase: { [field]: grams.slice(0, MAX_PHRASE_GRAMS).join(" ") } }), exact };
  // Because a token ends with an edge mark, any two adjacent characters of it are the prefix of a trigram.
  if (characters.length === 2 && !edges.end)
    return { ...leaf({ prefix: { [field]: characters.join("") } }), exact };
  return { ...term(field, pieceCharacters[0]), exact: exact && !edges.end };
}

/** The terms under which a run of CJK characters is looked up. */
export function toCjkTerms(run: string): string[] {
  const characters = Array.from(run);
  return characters.length === 1 ? characters : [...new Set(toBigrams(characters))];
}

export function textClause(indexQuery: TextQuery, variants: Variants, budget: number): Clause {
  // A lone surrogate can match half of a character, but the index has only whole characters.
  if (!indexQuery.text.isWellFormed()) return MATCH_ALL_INEXACT;
  const forms = foldedForms(indexQuery.text);
  const clause = anyOf(forms.map((form) => formClause(form, indexQuery, variants, budget / forms.length)));
  return forms.length === 1 && !indexQuery.startsWord && !indexQuery.endsWord ? clause : inexact(clause);
}

function formClause(form: string, indexQuery: TextQuery, variants: Variants, budget: number): Clause {
  const tokens = tokenize(form);
  const clauses = tokens
    .toSorted((left, right) => right.text.length - left.text.length)
    .flatMap((token) => tokenClauses(token, findEdges(token, form, indexQuery), variants));
  const distinct = new Map(
    [...clauses, ...jointClauses(tokens, form, indexQuery, variants)].map((clause) => [
      JSON.stringify(clause.query),
      clause,
    ]),
  );
  const clause = allWithinBudget([...distinct.values()], budget);
  // The index records which tokens and CJK characters are adjacent, but not where, so only one piece is exact.
  const isOnePiece = tokens.at(0)?.text === form && (tokens[0].class !== CJK || Array.from(form).length <= 2);
  return isOnePiece ? clause : inexact(clause);
}

function jointClauses(tokens: Token[], form: string, indexQuery: TextQuery, variants: Variants): Clause[] {
  // A short piece at either end of the text may be part of a longer token, whose joint has more characters.
  const isKnown = (token: Token, edge: keyof Edges): boolean =>
    findEdges(token, form, indexQuery)[edge] === true || Array.from(token.text).length >= jointWidth(token);
  return tokens.slice(1).flatMap((next, index) => {
    const token = tokens[index];
    return isKnown(token, "start") && isKnown(next, "end")
      ? [foldedTermClause("joints", toJointHalves(token).tail + toJointHalves(next).head, variants)]
      : [];
  });
}

function findEdges(token: Token, form: string, indexQuery: TextQuery): Edges {
  return {
    start: token.start > 0 || (token.class === WORD && indexQuery.startsWord),
    end: token.start + token.text.length < form.length || (token.class === WORD && indexQuery.endsWord),
  };
}

function tokenClauses(token: Token, edges: Edges, variants: Variants): Clause[] {
  if (token.class === CJK)
    return toCjkTerms(token.text).map((text) => foldedTermClause("words", text, variants));
  const isWholeWord =
    token.class === WORD && edges.start && edges.end && token.text.length <= MAX_WORD_LENGTH;
  return [
    isWholeWord
      ? foldedTermClause("words", token.text, variants)
      : pieceClause("grams", token.text, variants, edges),
  ];
}

export function typoClause(text: string, edits: number, variants: Variants): Clause {
  const value = fold(text);
  const tokens = tokenize(value);
  if (tokens.length !== 1 || value.length + edits > MAX_WORD_LENGTH) return MATCH_ALL_INEXACT;
  if (tokens[0].class === CJK) {
    const characters = Array.from(value);
    return characters.length > edits
      ? inexact(anyTerm("words", characters.flatMap(variants)))
      : MATCH_ALL_INEXACT;
  }
  if (tokens[0].class !== WORD || value.length <= edits) return MATCH_ALL_INEXACT;
  const { texts, isWhole } = expandVariants(value, variants, MAX_PIECE_VARIANTS);
  return isWhole ? inexact(anyOf(texts.flatMap((each) => fuzzyClauses(each, edits)))) : MATCH_ALL_INEXACT;
}

function fuzzyClauses(value: string, edits: number): Clause[] {
  // Without this rewrite, the engine would keep only the 50 closest words.
  const fuzzy = { value, fuzziness: edits, transpositions: true, rewrite: "constant_score" };
  return [leaf({ fuzzy: { words: fuzzy } }), leaf({ fuzzy: { parts: fuzzy } })];
}
