import type { QueryNode, Term } from "./syntax";

/** The terms that are looked for rather than excluded, in the order they were typed. */
export function positiveTermsOf(node: QueryNode): Term[] {
  switch (node.kind) {
    case "filter":
    case "not":
      return [];
    case "and":
    case "or":
      return node.children.flatMap(positiveTermsOf);
    default:
      return [node];
  }
}
