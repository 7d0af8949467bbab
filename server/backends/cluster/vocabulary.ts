// The engines have no common way to list a field's terms, and theirs are folded anyway. So words are read off a
// sample of the files that hold one: the more widely a word is used, the likelier it is to be among them.
import type { IndexQuery } from "../../query/index-query";
import { CJK, WORD } from "../../text/characters";
import { withinEdits } from "../../text/edits";
import { fold } from "../../text/fold";
import { toBigrams, tokenize, type Token } from "../../text/tokens";
import { splitIdentifier } from "../../text/words";
import type { WordPattern } from "../backend";
import type { Connection } from "./connection";
import { needClause } from "./query/index-query-clause";
import { columns, factsOf, search } from "./search-request";
import { fetchTexts } from "./stored-texts";

const SAMPLE_FILES = 24;
const LARGEST_SAMPLED = 256 * 1024;
const CLAUSES = 100;

/** Words that fit a pattern, those in the most sampled files first. */
export async function sampleWords(
  connection: Connection,
  pattern: WordPattern,
  signal: AbortSignal,
): Promise<string[]> {
  const small: IndexQuery = { kind: "filter", filter: { field: "size", min: 0, max: LARGEST_SAMPLED } };
  const indexQuery: IndexQuery =
    pattern.kind === "prefix" ? { kind: "text", text: pattern.text, startsWord: true } : pattern;
  const { query } = needClause({ kind: "and", children: [small, indexQuery] }, CLAUSES);
  // The order of content hashes is as good as random, and the same each time.
  const body = { ...columns("repo", "path", "size", "modified"), query, size: SAMPLE_FILES, sort: ["hash"] };
  const files = (await search(connection, { index: connection.index, body }, signal)).hits.hits.map(factsOf);
  if (files.length === 0) return [];

  const wordsIn = finderOf(pattern);
  const found = new Map<string, { word: string; files: number }>();
  for (const load of await fetchTexts(connection, files, signal)) {
    const document = typeof load === "function" ? await load() : undefined;
    if (!document) continue;
    const tokens = new Map(tokenize(document.text).map((token) => [token.text, token]));
    for (const [key, word] of new Map(
      [...tokens.values()].flatMap(wordsIn).map((word) => [fold(word), word]),
    )) {
      const known = found.get(key);
      found.set(key, { word: known?.word ?? word, files: (known?.files ?? 0) + 1 });
    }
  }
  return [...found.values()].sort((left, right) => right.files - left.files).map(({ word }) => word);
}

function finderOf(pattern: WordPattern): (token: Token) => string[] {
  if (pattern.kind === "han") {
    const sets = pattern.choices.map((choice) => new Set(fold(choice)));
    const fits = (word: string): boolean =>
      Array.from(word).every((character, at) => sets.at(at)?.has(character));
    return (token) => {
      const characters = token.class === CJK ? Array.from(fold(token.text)) : [];
      return (sets.length === 1 ? characters : toBigrams(characters)).filter(fits);
    };
  }
  const typed = fold(pattern.text);
  const fits = (word: string): boolean =>
    pattern.kind === "prefix" ? fold(word).startsWith(typed) : withinEdits(fold(word), typed, pattern.edits);
  return (token) => (token.class === WORD ? [token.text, ...splitIdentifier(token.text)].filter(fits) : []);
}
