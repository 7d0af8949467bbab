// Tells whether a query looks for just one thing, which can then be replaced.
import type { Subject } from "../../shared/search";
import { collectPositiveTerms, type QueryNode, type Term } from "./syntax";

/** Filters and exclusions only choose the files, and a term that is typed twice is still one. */
export function findSubject(root: QueryNode): Subject | undefined {
  if (hasAlternativeTerms(root)) return undefined;
  const subjects = collectPositiveTerms(root).map(toSubject);
  const first = subjects.at(0);
  return subjects.every((other) => other?.kind === first?.kind && other?.text === first?.text)
    ? first
    : undefined;
}

function hasAlternativeTerms(node: QueryNode): boolean {
  if (node.kind === "or") return collectPositiveTerms(node).length > 0;
  return node.kind === "and" && node.children.some(hasAlternativeTerms);
}

function toSubject(term: Term): Subject | undefined {
  switch (term.kind) {
    case "text":
    case "regex":
      return { kind: term.kind, text: term.text };
    case "phrase":
      return term.slop === undefined ? { kind: "phrase", text: term.words.join(" ") } : undefined;
    case "wildcard":
    case "typo":
      return { kind: "pattern", text: term.text };
    case "pinyin":
      return { kind: "pattern", text: term.letters };
    case "definition": {
      // Of `Cart.add`, only the last part is matched.
      const pieces = term.parts[term.parts.length - 1];
      return { kind: pieces.length > 1 || term.edits ? "pattern" : "text", text: pieces.join("*") };
    }
  }
}
