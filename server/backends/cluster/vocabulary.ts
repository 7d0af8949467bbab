// Finds the words that match a pattern. The engines have no common way to list a field's terms, and the terms are
// folded anyway. So words are read from a sample of the matching files: the more files contain a word, the more
// likely it is to be in the sample.
import { loadDocument } from "../../documents/loader";
import type { IndexQuery } from "../../query/index-query";
import { withinEdits } from "../../text/edit-distance";
import { fold } from "../../text/fold";
import { splitIdentifier } from "../../text/identifiers";
import { CJK, toBigrams, type Token, tokenize, WORD } from "../../text/tokens";
import type { WordPattern } from "../backend";
import type { Connection } from "./connection";
import { ClusterError } from "./errors";
import { allOf, type Clause } from "./query/clause";
import { indexQueryClause } from "./query/index-query-clause";
import type { Variants } from "./query/term-variants";
import { fetchTexts, METADATA_FIELDS, readMetadata, search } from "./search-requests";

const SAMPLE_FILES = 24;
const MAX_SAMPLED_BYTES = 256 * 1024;
const MAX_CLAUSES = 100;

/** The words that match a pattern, by falling document frequency in the sample. */
export async function sampleWords(
  connection: Connection,
  pattern: WordPattern,
  { variants, scope }: { variants: Variants; scope: Clause },
  signal: AbortSignal,
): Promise<string[]> {
  const small: IndexQuery = { kind: "filter", filter: { field: "size", min: 0, max: MAX_SAMPLED_BYTES } };
  const indexQuery: IndexQuery =
    pattern.kind === "prefix" ? { kind: "text", text: pattern.text, startsWord: true } : pattern;
  const matching = indexQueryClause({ kind: "and", children: [small, indexQuery] }, variants, MAX_CLAUSES);
  // Sorting by content hash gives a sample that is effectively random, yet repeatable.
  const body = {
    ...METADATA_FIELDS,
    query: allOf([matching, scope]).query,
    size: SAMPLE_FILES,
    sort: ["hash"],
  };
  const files = (await search(connection, { index: connection.index, body }, signal)).hits.hits.map(
    readMetadata,
  );
  if (files.length === 0) return [];

  const findWords = compileWordFinder(pattern);
  const found = new Map<string, { word: string; docFrequency: number }>();
  for (const source of await fetchTexts(connection, files, signal)) {
    if (!source || source instanceof ClusterError) continue;
    const document = await loadDocument(source);
    // A small file may unpack to a long text.
    const text = document.withoutImages().text.slice(0, MAX_SAMPLED_BYTES);
    const tokens = new Map(tokenize(text).map((token) => [token.text, token]));
    for (const [key, word] of new Map(
      [...tokens.values()].flatMap(findWords).map((word) => [fold(word), word]),
    )) {
      const known = found.get(key);
      found.set(key, { word: known?.word ?? word, docFrequency: (known?.docFrequency ?? 0) + 1 });
    }
  }
  return [...found.values()]
    .sort((left, right) => right.docFrequency - left.docFrequency)
    .map(({ word }) => word);
}

function compileWordFinder(pattern: WordPattern): (token: Token) => string[] {
  if (pattern.kind === "han") {
    const sets = pattern.choices.map((choice) => new Set(fold(choice)));
    const matches = (word: string): boolean =>
      Array.from(word).every((character, index) => sets.at(index)?.has(character));
    return (token) => {
      const characters = token.class === CJK ? Array.from(fold(token.text)) : [];
      return (sets.length === 1 ? characters : toBigrams(characters)).filter(matches);
    };
  }
  const typed = fold(pattern.text);
  const matches = (word: string): boolean =>
    pattern.kind === "prefix" ? fold(word).startsWith(typed) : withinEdits(fold(word), typed, pattern.edits);
  return (token) =>
    token.class === WORD ? [token.text, ...splitIdentifier(token.text)].filter(matches) : [];
}
