import type { TextQuery } from "../../../query/index-query";
import { CJK, WORD } from "../../../text/characters";
import { fold, foldedForms } from "../../../text/fold";
import { toBigrams, tokenize, type Token } from "../../../text/tokens";
import { EDGE, STAND_IN, trigramsOf, usable } from "../grams";
import { endsOf, reachInto } from "../joints";
import { LONGEST_WORD, type Field } from "../schema";
import { allAffordable, ANYTHING, anyOf, anyTerm, leaf, loosened, term, type Clause } from "./clause";

/** Whether a piece is known to start, and to end, its token. */
interface Edges {
  start?: boolean;
  end?: boolean;
}

// More would narrow no further.
const MOST_GRAMS = 48;

/** Files with a token, in a field of grams, that holds `piece`. */
export function pieceClause(field: Field, piece: string, edges: Edges = {}): Clause {
  const own = Array.from(usable(piece));
  const characters = [...(edges.start ? [EDGE] : []), ...own, ...(edges.end ? [EDGE] : [])];
  const grams = trigramsOf(characters);
  const exact = !own.includes(STAND_IN) && grams.length <= MOST_GRAMS;
  if (grams.length > 0)
    return { ...leaf({ match_phrase: { [field]: grams.slice(0, MOST_GRAMS).join(" ") } }), exact };
  // The edge mark at a token's end makes any two of its characters the start of a gram.
  if (characters.length === 2 && !edges.end)
    return { ...leaf({ prefix: { [field]: characters.join("") } }), exact };
  return { ...term(field, own[0]), exact: exact && !edges.end };
}

/** The terms under which a run of CJK characters is looked up. */
export function cjkTermsOf(run: string): string[] {
  const characters = Array.from(run);
  return characters.length === 1 ? characters : [...new Set(toBigrams(characters))];
}

export function textClause(indexQuery: TextQuery, budget: number): Clause {
  // Half of a surrogate pair is found inside characters that the index knows only whole.
  if (!indexQuery.text.isWellFormed()) return ANYTHING;
  const forms = foldedForms(indexQuery.text);
  const clause = anyOf(forms.map((form) => formClause(form, indexQuery, budget / forms.length)));
  return forms.length === 1 && !indexQuery.startsWord && !indexQuery.endsWord ? clause : loosened(clause);
}

function formClause(form: string, indexQuery: TextQuery, budget: number): Clause {
  const tokens = tokenize(form);
  const clauses = tokens
    .toSorted((left, right) => right.text.length - left.text.length)
    .flatMap((token) => tokenClauses(token, edgesOf(token, form, indexQuery)));
  const distinct = new Map(
    [...clauses, ...jointClauses(tokens, form, indexQuery)].map((clause) => [
      JSON.stringify(clause.query),
      clause,
    ]),
  );
  const clause = allAffordable([...distinct.values()], budget);
  // The index knows which tokens and CJK characters are neighbours somewhere, but not where.
  const isOnePiece = tokens.at(0)?.text === form && (tokens[0].class !== CJK || Array.from(form).length <= 2);
  return isOnePiece ? clause : loosened(clause);
}

function jointClauses(tokens: Token[], form: string, indexQuery: TextQuery): Clause[] {
  // A short piece at either end of the text may be part of a longer token, whose joint holds more.
  const isKnown = (token: Token, edge: keyof Edges): boolean =>
    edgesOf(token, form, indexQuery)[edge] === true || Array.from(token.text).length >= reachInto(token);
  return tokens.slice(1).flatMap((next, at) => {
    const token = tokens[at];
    return isKnown(token, "start") && isKnown(next, "end")
      ? [term("joints", endsOf(token).tail + endsOf(next).head)]
      : [];
  });
}

function edgesOf(token: Token, form: string, indexQuery: TextQuery): Edges {
  return {
    start: token.start > 0 || (token.class === WORD && indexQuery.startsWord),
    end: token.start + token.text.length < form.length || (token.class === WORD && indexQuery.endsWord),
  };
}

function tokenClauses(token: Token, edges: Edges): Clause[] {
  if (token.class === CJK) return cjkTermsOf(token.text).map((text) => term("words", text));
  const isWholeWord = token.class === WORD && edges.start && edges.end && token.text.length <= LONGEST_WORD;
  return [isWholeWord ? term("words", token.text) : pieceClause("grams", token.text, edges)];
}

export function typoClause(text: string, edits: number): Clause {
  const value = fold(text);
  const tokens = tokenize(value);
  if (tokens.length !== 1 || value.length + edits > LONGEST_WORD) return ANYTHING;
  if (tokens[0].class === CJK) {
    const characters = Array.from(value);
    return characters.length > edits ? loosened(anyTerm("words", characters)) : ANYTHING;
  }
  if (tokens[0].class !== WORD || value.length <= edits) return ANYTHING;
  // Left to itself, the engine would keep only the 50 closest words.
  const fuzzy = { value, fuzziness: edits, transpositions: true, rewrite: "constant_score" };
  return loosened(anyOf([leaf({ fuzzy: { words: fuzzy } }), leaf({ fuzzy: { parts: fuzzy } })]));
}
