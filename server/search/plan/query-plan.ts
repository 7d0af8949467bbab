import type { RankingTerm } from "../../backends/backend";
import type { MatchOptions } from "../../match/options";
import type { DefinitionPattern } from "../../query/definitions";
import type { IndexQuery } from "../../query/index-query";
import { regexToIndexQuery } from "../../query/regex/to-index-query";
import {
  collectPositiveTerms,
  listVisibleForms,
  type Query,
  type QueryNode,
  type Term,
} from "../../query/syntax";
import { DEFINED_NAME } from "../../scoring/weights";
import { isPlainWord, splitForTypos } from "../../text/edit-distance";
import { fold } from "../../text/fold";
import type { Pinyin, PinyinReading } from "../../text/pinyin";
import { hasHan } from "../../text/tokens";
import { weighTerm } from "./loose-terms";
import { findHeadingWords, getDefinedName, isSymbolTerm } from "./intent";

interface QueryPlan {
  indexQuery: IndexQuery;
  ranking: RankingTerm[];
  /**
   * Whether every file that satisfies `indexQuery` matches the query, so that `certain` candidates can be counted
   * without being read.
   */
  isExact: boolean;
}

type NamePattern = Pick<DefinitionPattern, "parts" | "edits">;

const EVERYTHING: IndexQuery = { kind: "everything" };
const textQuery = (text: string): IndexQuery => ({ kind: "text", text });

export function pinyinToIndexQuery(
  letters: string,
  pinyin: Pinyin | undefined,
  reading?: PinyinReading,
): IndexQuery {
  return {
    kind: "or",
    children: (pinyin?.spellings(letters, reading) ?? []).map((choices) => ({ kind: "han", choices })),
  };
}

/**
 * Translates a query into an index query and ranking terms. The index query may accept files that do not match, but
 * never rejects one that does.
 */
export function planQuery({ root, same }: Query, options: MatchOptions, pinyin?: Pinyin): QueryPlan {
  if (!root) return { indexQuery: EVERYTHING, ranking: [], isExact: true };
  // Sharing one object between the index query and the ranking lets a backend look each term up once.
  const termQueries = new Map<Term, IndexQuery>();
  const isExact = (node: QueryNode): boolean => {
    if (node.kind === "filter") return true;
    if (node.kind === "not") return isExact(node.child);
    if ("children" in node) return node.children.every(isExact);
    const text = getPlainText(node);
    const isFullyFolded = !options.caseSensitive && (options.hanVariants || !hasHan(text ?? ""));
    const countsAnywhere = !node.inHeading && !node.regions && !same;
    return text !== undefined && isFullyFolded && !options.wholeWord && countsAnywhere;
  };
  const toIndexQuery = (node: QueryNode): IndexQuery => {
    if (node.kind === "filter") return node;
    if (node.kind === "not")
      return isExact(node.child) ? { kind: "not", child: toIndexQuery(node.child) } : EVERYTHING;
    if ("children" in node) return { kind: node.kind, children: node.children.map(toIndexQuery) };
    const indexQuery = termQueries.get(node) ?? termToIndexQuery(node, options, pinyin);
    termQueries.set(node, indexQuery);
    return indexQuery;
  };
  const headingWords = findHeadingWords(root);
  return {
    indexQuery: toIndexQuery(root),
    ranking: collectPositiveTerms(root).map((term) => ({
      indexQuery: term.kind === "definition" ? nameToIndexQuery(term) : toIndexQuery(term),
      weight: weighTerm(term),
      definitionBonus: isSymbolTerm(term, root) ? DEFINED_NAME : undefined,
      isHeadingWord: headingWords.includes(term),
      name: getFileNameText(term),
      label: getLabel(term),
    })),
    isExact: isExact(root),
  };
}

/** Returns the term's text if the term is a single literal string. */
function getPlainText(term: Term): string | undefined {
  if (term.kind === "text") return term.text;
  return term.kind === "phrase" && term.words.length === 1 ? term.words[0] : undefined;
}

/** The one text that a term's matches have if they are spelled as typed. */
export function getTypedText(term: Term): string | undefined {
  if (term.kind === "definition") return getDefinedName(term);
  return term.kind === "phrase" && term.slop === undefined ? term.words.join(" ") : getPlainText(term);
}

function termToIndexQuery(term: Term, options: MatchOptions, pinyin: Pinyin | undefined): IndexQuery {
  const children = listVisibleForms(term).map((form) => formToIndexQuery(form, options, pinyin));
  return children.length > 1 ? { kind: "or", children } : children[0];
}

function formToIndexQuery(term: Term, { wholeWord }: MatchOptions, pinyin: Pinyin | undefined): IndexQuery {
  const boundedTextQuery = (text: string): IndexQuery => ({
    kind: "text",
    text,
    startsWord: wholeWord,
    endsWord: wholeWord,
  });
  switch (term.kind) {
    case "text":
      return boundedTextQuery(term.text);
    case "phrase":
      return term.slop === undefined
        ? boundedTextQuery(term.words.join(" "))
        : { kind: "and", children: term.words.map(textQuery) };
    case "wildcard": {
      const last = term.pieces.length - 1;
      const pieces = term.pieces.map((text, index): IndexQuery => ({
        kind: "text",
        text,
        startsWord: index === 0,
        endsWord: index === last,
      }));
      return {
        kind: "or",
        children: [
          { kind: "and", children: pieces.filter((_, index) => term.pieces[index] !== "") },
          textQuery(term.text),
        ],
      };
    }
    case "typo":
      return typoToIndexQuery(term.text, term.edits);
    case "definition":
      return { kind: "or", children: [definitionToIndexQuery(term), textQuery(term.literal)] };
    case "regex":
      return regexToIndexQuery(term.source, term.flags);
    case "pinyin":
      return pinyinToIndexQuery(term.letters, pinyin);
  }
}

function typoToIndexQuery(typed: string, edits: 1 | 2): IndexQuery {
  const text = fold(typed);
  if (isPlainWord(text)) return { kind: "typo", text, edits };
  return {
    kind: "or",
    children: [text, ...splitForTypos(text, edits).map((piece) => piece.text)].map(textQuery),
  };
}

/** A qualifier is in the file's text, or else in its path. */
export function definitionToIndexQuery(definition: NamePattern): IndexQuery {
  const qualifiers = definition.parts
    .slice(0, -1)
    .flat()
    .filter(Boolean)
    .map((text): IndexQuery => ({
      kind: "or",
      children: [
        textQuery(text),
        { kind: "filter", filter: { field: "path", pattern: text, isGlob: false } },
      ],
    }));
  const name = nameToIndexQuery(definition);
  return qualifiers.length > 0 ? { kind: "and", children: [name, ...qualifiers] } : name;
}

/** For the defined name, without its qualifiers. */
export function nameToIndexQuery({ parts, edits }: NamePattern): IndexQuery {
  const pieces = parts[parts.length - 1];
  if (edits) return typoToIndexQuery(pieces[0], edits);
  const children = pieces.flatMap((text, index): IndexQuery[] =>
    text === ""
      ? []
      : [
          {
            kind: "text",
            text,
            startsWord: index === 0,
            endsWord: index === pieces.length - 1,
            isDefined: true,
          },
        ],
  );
  return children.length > 1 ? { kind: "and", children } : (children.at(0) ?? EVERYTHING);
}

/** The text that raises a file's score when its name contains it. */
function getFileNameText(term: Term): string | undefined {
  if (term.kind === "definition") return getDefinedName(term);
  return term.kind === "phrase"
    ? term.words.join(" ")
    : term.kind === "text" || term.kind === "typo"
      ? term.text
      : undefined;
}

function getLabel(term: Term): string {
  return term.kind === "regex"
    ? "the pattern"
    : term.kind === "pinyin"
      ? term.letters
      : term.kind === "phrase"
        ? term.words.join(" ")
        : term.text;
}
