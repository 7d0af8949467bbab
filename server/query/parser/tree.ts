import { LIMITS } from "../../../shared/limits";
import { InputError } from "../../platform/errors";
import { collectPositiveTerms, type QueryNode, type Term } from "../syntax";
import type { Operand, Token } from "./tokens";

/** Joins tokens by their operators. An operator or a `-` that has nothing to work on is text. */
export function treeOf(tokens: Token[]): QueryNode | undefined {
  const operands = tokens.filter((token) => token.kind === "operand" && !isOperatorWord(token));
  if (operands.length > LIMITS.queryTerms) {
    throw new InputError(
      `The query has too many terms: ${operands.length}; the limit is ${LIMITS.queryTerms}. ` +
        "Put a long passage in quotes, or search for it as a literal.",
    );
  }
  const root = new TreeBuilder(tokens, true).either(0);
  return root && collectPositiveTerms(root).length === 0 ? new TreeBuilder(tokens, false).either(0) : root;
}

function wordOf(token: Token | undefined): string | undefined {
  return token?.kind === "operand" ? token.asText.text : undefined;
}

function isOperatorWord(token: Token | undefined): boolean {
  return ["AND", "OR", "NOT"].includes(wordOf(token) ?? "");
}

function hasField(token: Token): boolean {
  return token.kind === "operand" && token.hasField;
}

function joined(kind: "and" | "or", nodes: (QueryNode | undefined)[]): QueryNode | undefined {
  const children = nodes.flatMap((node) => (node?.kind === kind ? node.children : (node ?? [])));
  return children.length > 1 ? { kind, children } : children.at(0);
}

function changeTerms(node: QueryNode, change: (term: Term) => Term): QueryNode {
  switch (node.kind) {
    case "filter":
      return node;
    case "not":
      return { kind: "not", child: changeTerms(node.child, change) };
    case "and":
    case "or":
      return { kind: node.kind, children: node.children.map((child) => changeTerms(child, change)) };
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
  either(depth: number): QueryNode | undefined {
    if (depth > LIMITS.queryNesting) {
      throw new InputError(
        `The query's brackets are nested too deeply: the limit is ${LIMITS.queryNesting}.`,
      );
    }
    const choices: (QueryNode | undefined)[][] = [[]];
    while (this.hasOperandAt(this.at)) {
      choices[choices.length - 1].push(this.operand(depth));
      const operator = this.hasOperandAt(this.at + 1) && wordOf(this.tokens[this.at]);
      if (operator === "OR") choices.push([]);
      if (operator === "OR" || operator === "AND") this.at++;
    }
    return joined(
      "or",
      choices.map((nodes) => joined("and", nodes)),
    );
  }

  private hasOperandAt(index: number): boolean {
    return index < this.tokens.length && this.tokens[index].kind !== "close";
  }

  private operand(depth: number): QueryNode | undefined {
    const token = this.tokens[this.at++];
    if (token.kind === "operand") {
      if (wordOf(token) !== "NOT" || !this.canNegateNext()) return this.leaf(token);
      const child = this.operand(depth);
      return child && { kind: "not", child };
    }
    const inner = this.either(depth + 1);
    const close = this.tokens.at(this.at++);
    if (!inner || token.kind !== "open" || close?.kind !== "close") return inner;
    const group = changeTerms(inner, (term) => ({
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
  private leaf(token: Operand): QueryNode {
    if (!token.minus) return token.node;
    const excludes = this.searchesText || this.tokens.slice(0, this.at).some(hasField);
    return excludes ? { kind: "not", child: token.node } : token.asText;
  }
}
