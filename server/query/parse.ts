// Query text to syntax tree, in three steps: lexer.ts splits it, tokens.ts reads each word, and the tree is built here.
import { LIMITS } from "../../shared/limits";
import type { SearchMode } from "../../shared/search";
import { InputError } from "../platform/errors";
import { sumBy } from "../platform/sum";
import { splitQuery } from "./lexer";
import { parseRegexTerm } from "./regex/translate";
import { mergeRegionLimits, negateRegionLimit, type RegionLimit } from "./regions";
import { collectPositiveTerms, type Query, type QueryNode, type Term, type TermBody } from "./syntax";
import { type Operand, parseToken, type Token } from "./tokens";

/** Reads a query; whatever is not clearly syntax is text. Ages count back from `now`. Throws InputError. */
export function parseQuery(text: string, mode: SearchMode, now = Date.now()): Query {
  checkLength(text);
  if (text === "") return {};
  if (mode === "query") return parseSyntax(text, now);
  const body: TermBody = mode === "regex" ? parseRegexTerm(text) : { kind: "text", text };
  return { root: { ...body, boost: 1, inHeading: false, at: [0, text.length] } };
}

/** Reads several queries as one that any of them satisfies. Together they are held to the limits of one. */
export function parseAlternatives(texts: string[], mode: SearchMode, now = Date.now()): Query {
  if (texts.length === 1) return parseQuery(texts[0], mode, now);
  checkLength(texts.join(""));
  const queries = texts.map((text) => parseQuery(text, mode, now));
  const roots = queries.flatMap(({ root }) => root ?? []);
  checkTermCount(sumBy(roots, countLeaves));
  const scopes = new Set(queries.filter(({ root }) => root).map(({ same }) => same));
  if (scopes.size > 1)
    throw new InputError("Alternative queries must agree on same:, since it holds for the whole search.");
  const sort = queries.findLast((query) => query.sort)?.sort;
  return { root: joinNodes("or", roots), same: [...scopes].at(0), sort };
}

/** Narrows a query of any mode by filters in query syntax, `in:` among them. An empty query stays empty. */
export function addFilters(query: Query, filters: string[], now = Date.now()): Query {
  const added = filters.map((filter) => {
    checkLength(filter);
    return buildTree(readTokens(filter, [], now).tokens);
  });
  if (!query.root || added.length === 0) return query;
  return { ...query, root: applyLimit(joinClauses([{ node: query.root }, ...added])) };
}

function checkLength(text: string): void {
  if (text.length <= LIMITS.queryLength) return;
  throw new InputError(
    `The query is too long: ${text.length} characters; the limit is ${LIMITS.queryLength}.`,
  );
}

function checkTermCount(count: number): void {
  if (count <= LIMITS.queryTerms) return;
  throw new InputError(
    `The query has too many terms: ${count}; the limit is ${LIMITS.queryTerms}. ` +
      "Put a long passage in quotes, or search for it as a literal.",
  );
}

function countLeaves(node: QueryNode): number {
  if (node.kind === "not") return countLeaves(node.child);
  return "children" in node ? sumBy(node.children, countLeaves) : 1;
}

function parseSyntax(text: string, now: number): Query {
  const asSyntax = readTokens(text, [], now);
  const textFields = findIdleFields(asSyntax.tokens);
  const { tokens, directives } = textFields.length > 0 ? readTokens(text, textFields, now) : asSyntax;
  const root = buildTree(tokens).node;
  return root ? { root, ...directives } : directives;
}

function readTokens(
  text: string,
  textFields: string[],
  now: number,
): { tokens: Token[]; directives: Omit<Query, "root"> } {
  const directives = {};
  const tokens: Token[] = [];
  for (const lexeme of splitQuery(text, textFields)) {
    const token = parseToken(lexeme, text, now);
    if (token.kind === "directive") Object.assign(directives, token.directive);
    else tokens.push(token);
  }
  return { tokens, directives };
}

/** The fields that are text for want of anything to work on: `in:` needs a term, and `is:` a term or another filter. */
function findIdleFields(tokens: Token[]): string[] {
  const nodes = tokens
    .flatMap((token) => (token.kind === "operand" && !isOperatorWord(token) ? token.node : []))
    .flatMap((node): Operand["node"][] => ("children" in node ? node.children : [node]));
  if (nodes.some(({ kind }) => kind !== "filter" && kind !== "regions")) return [];
  return nodes.some((node) => node.kind === "filter" && node.filter.field !== "is") ? ["in"] : ["in", "is"];
}

/** A part of a query. It has a `limit` if it has an `in:`, but no term for that to apply to. */
interface Clause {
  node?: QueryNode;
  limit?: RegionLimit;
}

/** Joins tokens by their operators. An operator or a `-` that has nothing to work on is text. */
function buildTree(tokens: Token[]): Clause {
  const operands = tokens.filter((token) => token.kind === "operand" && !isOperatorWord(token));
  checkTermCount(operands.length);
  const tree = new TreeBuilder(tokens, true).parseOr(0);
  const searchesText = !tree.node || collectPositiveTerms(tree.node).length > 0;
  return searchesText ? tree : new TreeBuilder(tokens, false).parseOr(0);
}

function getWord(token: Token | undefined): string | undefined {
  return token?.kind === "operand" ? token.asText.text : undefined;
}

function isOperatorWord(token: Token | undefined): boolean {
  return ["AND", "OR", "NOT"].includes(getWord(token) ?? "");
}

function hasField(token: Token): boolean {
  return token.kind === "operand" && token.hasField;
}

function joinNodes(kind: "and" | "or", nodes: (QueryNode | undefined)[]): QueryNode | undefined {
  const children = nodes.flatMap((node) => (node?.kind === kind ? node.children : (node ?? [])));
  return children.length > 1 ? { kind, children } : children.at(0);
}

function mapTerms(node: QueryNode, change: (term: Term) => Term): QueryNode {
  switch (node.kind) {
    case "filter":
      return node;
    case "not":
      return { kind: "not", child: mapTerms(node.child, change) };
    case "and":
    case "or":
      return { kind: node.kind, children: node.children.map((child) => mapTerms(child, change)) };
    default:
      return change(node);
  }
}

function hasTerm(node: QueryNode | undefined): boolean {
  if (!node || node.kind === "filter") return false;
  if (node.kind === "not") return hasTerm(node.child);
  return !("children" in node) || node.children.some(hasTerm);
}

function joinClauses(clauses: Clause[]): Clause {
  const nodes = clauses.map(({ node }) => node);
  return { node: joinNodes("and", nodes), limit: mergeRegionLimits(clauses.map(({ limit }) => limit)) };
}

function applyLimit({ node, limit }: Clause): QueryNode | undefined {
  if (!node || !limit) return node;
  return mapTerms(node, (term) => ({ ...term, regions: mergeRegionLimits([term.regions, limit]) }));
}

/**
 * `in:` holds for its whole group, as in `a OR b in:comment`, except for an alternative that has its own, as in
 * `a in:comment OR b in:string`. A group without terms hands it to the group around it.
 */
function joinAlternatives(alternatives: Clause[]): Clause {
  const all = mergeRegionLimits(alternatives.map(({ limit }) => limit));
  const shared = alternatives.map(({ node, limit }) => (hasTerm(node) ? undefined : limit));
  const nodes = alternatives.map(({ node, limit }) =>
    applyLimit({ node, limit: limit ? mergeRegionLimits([limit, ...shared]) : all }),
  );
  return { node: joinNodes("or", nodes), limit: nodes.some(hasTerm) ? undefined : all };
}

function negate({ node, limit }: Clause): Clause {
  return { node: node && { kind: "not", child: node }, limit: limit && negateRegionLimit(limit) };
}

class TreeBuilder {
  private at = 0;

  constructor(
    private readonly tokens: Token[],
    /** Whether some term is looked for, so that there is something to exclude from. */
    private readonly searchesText: boolean,
  ) {}

  /** Reads to the end of the query or of the group. */
  parseOr(depth: number): Clause {
    if (depth > LIMITS.queryNesting) {
      throw new InputError(
        `The query's brackets are nested too deeply: the limit is ${LIMITS.queryNesting}.`,
      );
    }
    const choices: Clause[][] = [[]];
    while (this.hasOperandAt(this.at)) {
      choices[choices.length - 1].push(this.parseOperand(depth));
      const operator = this.hasOperandAt(this.at + 1) && getWord(this.tokens[this.at]);
      if (operator === "OR") choices.push([]);
      if (operator === "OR" || operator === "AND") this.at++;
    }
    return joinAlternatives(choices.map(joinClauses));
  }

  private hasOperandAt(index: number): boolean {
    return index < this.tokens.length && this.tokens[index].kind !== "close";
  }

  private parseOperand(depth: number): Clause {
    const token = this.tokens[this.at++];
    if (token.kind === "operand") {
      if (getWord(token) !== "NOT" || !this.canNegateNext()) return this.parseLeaf(token);
      return negate(this.parseOperand(depth));
    }
    const inner = this.parseOr(depth + 1);
    const close = this.tokens.at(this.at++);
    if (token.kind !== "open" || close?.kind !== "close") return inner;
    const node =
      inner.node &&
      mapTerms(inner.node, (term) => ({
        ...term,
        boost: term.boost * close.boost,
        inHeading: term.inHeading || token.field === "heading",
      }));
    return token.minus ? negate({ ...inner, node }) : { ...inner, node };
  }

  /** NOT NULL, with nothing else in the query, is text. */
  private canNegateNext(): boolean {
    if (!this.hasOperandAt(this.at) || isOperatorWord(this.tokens[this.at])) return false;
    const next = this.tokens[this.at];
    return (
      this.searchesText ||
      next.kind !== "operand" ||
      next.node.kind === "regions" ||
      this.tokens.some(hasField)
    );
  }

  /** `ext:md -draft` lists files without a word; `-webkit-box ext:css` looks for one. */
  private parseLeaf({ node, minus, asText }: Operand): Clause {
    if (node.kind === "regions") return minus ? negate({ limit: node.limit }) : { limit: node.limit };
    if (!minus) return { node };
    const excludes = this.searchesText || this.tokens.slice(0, this.at).some(hasField);
    return excludes ? negate({ node }) : { node: asText };
  }
}
