// Reads what a query is after, for ranking alone: a symbol by its name or by its words, a test, or prose.
import type { Hit } from "../../../shared/search";
import type { DefinitionPattern } from "../../query/definitions";
import { allowsRegion } from "../../query/regions";
import { collectPositiveTerms, type QueryNode, type Term } from "../../query/syntax";
import { EQUAL_ROLES, type RoleWeights } from "../../scoring/roles";
import { ROLE_WEIGHT } from "../../scoring/weights";
import { splitIdentifier } from "../../text/identifiers";
import { tokenize, WORD } from "../../text/tokens";
import { isQuestion, isStopWord } from "./loose-terms";

/** More words than this are a sentence. */
const MAX_NAME_WORDS = 8;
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

export function hasAlternatives(node: QueryNode): boolean {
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

/** The terms of a query that may be a heading, typed from memory. One term must be a word that prose could have. */
export function findHeadingWords(root: QueryNode | undefined): Term[] {
  const terms = root && !hasAlternatives(root) ? collectPositiveTerms(root) : [];
  const isPlain = terms.every(({ kind }) => kind === "text");
  const word = terms.length === 1 ? getWord(terms[0]) : undefined;
  return isPlain && (terms.length > 1 || (word !== undefined && !isSpelledAsIdentifier(word))) ? terms : [];
}

/** The neighbouring words of a query, in pairs, but for those that only frame a sentence. */
export function listWordPairs(root: QueryNode): string[][] {
  const words = hasAlternatives(root) ? [] : collectPositiveTerms(root).map(getWord);
  return words.flatMap((word, at) => {
    const next = words.at(at + 1);
    return word && next && !isStopWord(word) && !isStopWord(next) ? [[word, next]] : [];
  });
}

/** Tests and docs repeat the words of the code that they are about, so they count less unless the query asks for them. */
export function weighRoles(root: QueryNode, pass: Hit["kind"]): RoleWeights {
  const terms = collectPositiveTerms(root);
  const texts = terms.flatMap((term) => (term.kind === "text" ? term.text : (getWord(term) ?? [])));
  if (texts.length === 0) return EQUAL_ROLES;
  const parts = texts.flatMap(splitIdentifier);
  const isName = texts.every(isSpelledAsIdentifier) || (texts.length === 1 && /^[A-Z]\w*$/.test(texts[0]));
  const { test, doc } = ROLE_WEIGHT[pass === "exact" && isName ? "name" : pass];
  const wantsTests = parts.some((part) => TEST_WORD.test(part));
  // CJK text by itself is in comments and docs alike, and names nothing.
  const isProse = !texts.some((text) => /[a-z]/i.test(text)) || isQuestion(texts);
  const wantsDocs = !isName && (isProse || parts.some((part) => DOC_WORD.test(part)));
  return { source: 1, test: wantsTests ? 1 : test, doc: wantsDocs ? 1 : doc };
}
