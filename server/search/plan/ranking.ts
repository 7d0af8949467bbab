// Reads what a query is after, for ranking alone: a symbol by its name or by its words, a test, or prose.
import type { RankingTerm } from "../../backends/backend";
import type { DefinitionPattern } from "../../query/definitions";
import type { IndexQuery } from "../../query/index-query";
import { allowsRegion } from "../../query/regions";
import { collectPositiveTerms, type QueryNode, type Term } from "../../query/syntax";
import { EQUAL_ROLES, type RoleWeights } from "../../scoring/roles";
import { JOINED_WORDS, ROLE_WEIGHT } from "../../scoring/weights";
import { splitIdentifier } from "../../text/identifiers";
import { tokenize, WORD } from "../../text/tokens";
import { isQuestion, isStopWord } from "./loose-terms";

/** More words than this are a sentence. */
const MAX_NAME_WORDS = 8;
/** Of a sentence, only the first pairs are joined: each costs two lookups. */
const MAX_PAIRS = 8;
const TEST_WORD =
  /^(?:tests?|testing|specs?|bench(?:marks?)?|mocks?|fixtures?|e2e)$|[测測][试試]|[单單][测測]|テスト|테스트/i;
const DOC_WORD =
  /^(?:docs?|documentation|readme|guide|tutorial|manual|faq|changelog)$|文[档檔]|ドキュメント|문서/i;

function isOneWord(text: string): boolean {
  const tokens = tokenize(text);
  return tokens.length === 1 && tokens[0].class === WORD && tokens[0].text === text;
}

/** The name that a `def:` asks for, without its qualifiers, unless it has a wildcard. */
export function getDefinedName({ parts }: DefinitionPattern): string | undefined {
  const pieces = parts[parts.length - 1];
  return pieces.length === 1 ? pieces[0] : undefined;
}

/** The text of a term that could be all of an identifier. */
function getWord(term: Term): string | undefined {
  const text =
    term.kind === "definition" ? getDefinedName(term) : term.kind === "text" ? term.text : undefined;
  const mayBeCode = !term.inHeading && (!term.regions || allowsRegion(term.regions, "code"));
  return text !== undefined && mayBeCode && isOneWord(text) ? text : undefined;
}

/** No word of prose has an underscore, or a capital after its start, unless it is all capitals. */
function isSpelledAsIdentifier(word: string): boolean {
  return /_|\p{Ll}\p{Lu}|\p{Lu}{2}\p{Ll}{2}/u.test(word);
}

function hasAlternatives(node: QueryNode): boolean {
  if (!("children" in node)) return false;
  return node.kind === "or" ? collectPositiveTerms(node).length > 0 : node.children.some(hasAlternatives);
}

/** The words of the one name that a query may stand for: `JobHandler`, or `job handler`. */
export function findNameWords(root: QueryNode | undefined): string[] | undefined {
  const terms = root && !hasAlternatives(root) ? collectPositiveTerms(root) : [];
  const words = terms.flatMap((term) => getWord(term) ?? []);
  return words.length === terms.length && words.length > 0 && words.length <= MAX_NAME_WORDS
    ? words
    : undefined;
}

/** Whether a term is likely a symbol's name: it is a word by itself, or is spelled as no word of prose is. */
export function isSymbolTerm(term: Term, root: QueryNode): boolean {
  const word = getWord(term);
  if (word === undefined) return false;
  if (isSpelledAsIdentifier(word) || collectPositiveTerms(root).length === 1) return true;
  return root.kind === "or" && root.children.includes(term);
}

/** The terms of a query that may be a heading, typed from memory. One word is too little to tell. */
export function findHeadingWords(root: QueryNode | undefined): Term[] {
  const terms = root && !hasAlternatives(root) ? collectPositiveTerms(root) : [];
  const isPlain = terms.every(({ kind }) => kind === "text");
  return isPlain && terms.length > 1 ? terms : [];
}

/** Words in order are also one identifier: all of them, and in a longer query each two neighbours. */
export function planJoinedWords(root: QueryNode): RankingTerm[] {
  const all = findNameWords(root) ?? [];
  const terms: RankingTerm[] = [];
  if (all.length > 1) terms.push(toJoinedTerm(all, spellAllWays(all), JOINED_WORDS.all, true));
  const words = hasAlternatives(root) || all.length === 2 ? [] : collectPositiveTerms(root).map(getWord);
  const pairs = words.flatMap((word, at) => {
    const next = words.at(at + 1);
    return word && next && !isStopWord(word) && !isStopWord(next) ? [[word, next]] : [];
  });
  for (const pair of pairs.slice(0, MAX_PAIRS))
    terms.push(toJoinedTerm(pair, [pair.join(""), pair.join("_")], JOINED_WORDS.pair, false));
  return terms;
}

/** camelCase and snake_case, the two mixed as in `Module_getName` and `uv__io_stop`, and private names. */
function spellAllWays(words: string[]): string[] {
  const [camel, snake] = [words.join(""), words.join("_")];
  const mixed = words.slice(1).flatMap((_, at) => {
    const [head, tail] = [words.slice(0, at + 1), words.slice(at + 1)];
    return [`${head.join("")}_${tail.join("")}`, `${head.join("_")}__${tail.join("_")}`];
  });
  return [...new Set([camel, snake, ...mixed, `_${camel}`, `_${snake}`, `__${snake}`, `__${snake}__`])];
}

function toJoinedTerm(words: string[], spellings: string[], weight: number, isSymbol: boolean): RankingTerm {
  // The first two are also worth finding within a longer identifier. The others count only whole, which is cheaper.
  const children = spellings.map((text, at): IndexQuery => ({
    kind: "text",
    text,
    startsWord: at > 1,
    endsWord: at > 1,
  }));
  return {
    indexQuery: { kind: "or", children },
    weight,
    isSymbol,
    label: `${words.join(" ")} as one identifier`,
  };
}

/** Tests and docs repeat the names of the code that they are about, so they count less unless the query asks for them. */
export function weighRoles(root: QueryNode): RoleWeights {
  const terms = collectPositiveTerms(root);
  const texts = terms.flatMap((term) => (term.kind === "text" ? term.text : []));
  if (texts.length === 0) return EQUAL_ROLES;
  const parts = texts.flatMap(splitIdentifier);
  const isName =
    texts.length === terms.length &&
    texts.every((text) => isSpelledAsIdentifier(text) || (/^\p{Lu}\p{Ll}/u.test(text) && terms.length === 1));
  const { test, doc } = ROLE_WEIGHT[isName ? "name" : "other"];
  const hasLatinWord = texts.some((text) => /[a-z]/i.test(text));
  const wantsProse =
    !isName && (!hasLatinWord || isQuestion(texts) || parts.some((part) => DOC_WORD.test(part)));
  return {
    source: 1,
    test: parts.some((part) => TEST_WORD.test(part)) ? 1 : test,
    doc: wantsProse ? 1 : doc,
  };
}
