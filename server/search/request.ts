import type { SearchParams } from "../../shared/search";
import { parseQuery } from "../query/parse";
import type { Query, QueryNode } from "../query/syntax";

/** The query of a request, with its extra filters joined in. An empty query stays empty. */
export function parseRequestQuery({ query: text, mode = "query", filters = [] }: SearchParams): Query {
  const query = parseQuery(text, mode);
  const extra = filters.flatMap((filter) => parseQuery(filter, "query").root ?? []);
  return query.root && extra.length > 0
    ? { ...query, root: { kind: "and", children: [query.root, ...extra] } }
    : query;
}

export function hasPinyinTerm(node: QueryNode): boolean {
  if (node.kind === "not") return hasPinyinTerm(node.child);
  return "children" in node ? node.children.some(hasPinyinTerm) : node.kind === "pinyin";
}
