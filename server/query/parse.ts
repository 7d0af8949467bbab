// Query text to syntax tree, in three steps: lexer.ts splits it, tokens.ts reads each word, and the tree is built here.
import { LIMITS } from "../../shared/limits";
import type { SearchMode } from "../../shared/search";
import { InputError } from "../platform/errors";
import { splitQuery } from "./lexer";
import { parseRegexTerm } from "./regex/translate";
import { collectPositiveTerms, type Query, type QueryNode, type Term, type TermBody } from "./syntax";
import { type Operand, parseToken, type Token } from "./tokens";

/** Reads a query; whatever is not clearly syntax is text. Ages count back from `now`. Throws InputError. */
export function parseQuery(text: string, mode: SearchMode, now = Date.now()): Query {
  if (text.length > LIMITS.queryLength) {
    throw new InputError(
      `The query is too long: ${text.length} characters; the limit is ${LIMITS.queryLength}.`,
    );
  }
  if (text === "") return {};
  if (mode === "query") return parseSyntax(text, now);
  const body: TermBody = mode === "regex" ? parseRegexTerm(text) : { kind: "text", text };
  return { root: { ...body, boost: 1, inHeading: false, at: [0, text.length] } };
}

function parseSyntax(text: string, now: number): Query {
  const query: Query = {};
  const tokens: Token[] = [];
  for (const lexeme of splitQuery(text)) {
    const token = parseToken(lexeme, text, now);
    if (token.kind === "directive") Object.assign(query, token.directive);
    else tokens.push(token);
  }
  const root = buildTree(tokens);
  return root ? { root, ...query } : query;
}

/** Joins tokens by their operators. An operator or a `-` that has nothing to work on is text. */
function buildTree(tokens: Token[]): QueryNode | undefined {
  const operands = tokens.filter((token) => token.kind === "operand" && !isOperatorWord(token));
  if (operands.length > LIMITS.queryTerms) {
    throw new InputError(
      `The query has too many terms: ${operands.length}; the limit is ${LIMITS.queryTerms}. ` +
        "Put a long passage in quotes, or search for it as a literal.",
    );
  }
  const root = new TreeBuilder(tokens, true).parseOr(0);
  return root && collectPositiveTerms(root).length === 0 ? new TreeBuilder(tokens, false).parseOr(0) : root;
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

class TreeBuilder {
  private at = 0;

  constructor(
    private readonly tokens: Token[],
    /** Whether some term is looked for, so that there is something to exclude from. */
    private readonly searchesText: boolean,
  ) {}

  /** Reads to the end of the query or of the group. */
  parseOr(depth: number): QueryNode | undefined {
    if (depth > LIMITS.queryNesting) {
      throw new InputError(
        `The query's brackets are nested too deeply: the limit is ${LIMITS.queryNesting}.`,
      );
    }
    const choices: (QueryNode | undefined)[][] = [[]];
    while (this.hasOperandAt(this.at)) {
      choices[choices.length - 1].push(this.parseOperand(depth));
      const operator = this.hasOperandAt(this.at + 1) && getWord(this.tokens[this.at]);
      if (operator === "OR") choices.push([]);
      if (operator === "OR" || operator === "AND") this.at++;
    }
    return joinNodes(
      "or",
      choices.map((nodes) => joinNodes("and", nodes)),
    );
  }

  private hasOperandAt(index: number): boolean {
    return index < this.tokens.length && this.tokens[index].kind !== "close";
  }

  private parseOperand(depth: number): QueryNode | undefined {
    const token = this.tokens[this.at++];
    if (token.kind === "operand") {
      if (getWord(token) !== "NOT" || !this.canNegateNext()) return this.parseLeaf(token);
      const child = this.parseOperand(depth);
      return child && { kind: "not", child };
    }
    const inner = this.parseOr(depth + 1);
    const close = this.tokens.at(this.at++);
    if (!inner || token.kind !== "open" || close?.kind !== "close") return inner;
    const group = mapTerms(inner, (term) => ({
      ...term,
      boost: term.boost * close.boost,
      inHeading: term.inHeading || token.field === "heading",
    }));
    return token.minus ? { kind: "not", child: group } : group;
  }

  /** NOT NULL, with nothing else in the query, is text. */
  private canNegateNext(): boolean {
    if (!this.hasOperandAt(this.at) || isOperatorWord(this.tokens[this.at])) return false;
    return this.searchesText || this.tokens[this.at].kind === "open" || this.tokens.some(hasField);
  }

  /** `ext:md -draft` lists files without a word; `-webkit-box ext:css` looks for one. */
  private parseLeaf(token: Operand): QueryNode {
    if (!token.minus) return token.node;
    const excludes = this.searchesText || this.tokens.slice(0, this.at).some(hasField);
    return excludes ? { kind: "not", child: token.node } : token.asText;
  }
}
