import { formatCount } from "../platform/format";
import { describeFilter } from "./filters";
import { describeRegionLimit } from "./regions";
import type { Query, QueryNode, Term } from "./syntax";

/** How a query was read, on one line, with every operator written out. */
export function describeQuery({ root, same, sort }: Query): string {
  return [
    root ? describeNode(root) : "nothing",
    same && (same === "line" ? "on one line" : "in one section"),
    sort && `sorted by ${sort.replace(/^-(.*)/, "$1, descending")}`,
  ]
    .filter(Boolean)
    .join(", ");
}

function describeNode(node: QueryNode): string {
  switch (node.kind) {
    case "and":
    case "or":
      return node.children.map(describeOperand).join(` ${node.kind.toUpperCase()} `);
    case "not":
      return `NOT ${describeOperand(node.child)}`;
    case "filter":
      return describeFilter(node.filter);
    default:
      return (
        describeTerm(node) +
        (node.inHeading ? " in a heading" : "") +
        (node.regions ? ` ${describeRegionLimit(node.regions)}` : "") +
        (node.boost === 1 ? "" : ` ×${node.boost}`)
      );
  }
}

function describeOperand(node: QueryNode): string {
  return "children" in node ? `(${describeNode(node)})` : describeNode(node);
}

function describeTerm(term: Term): string {
  switch (term.kind) {
    case "text":
      return quote(term.text);
    case "phrase":
      return `phrase ${quote(term.words.join(" "))}${term.slop === undefined ? "" : ` within ${formatCount(term.slop, "word")}`}`;
    case "wildcard":
      return `wildcard ${quote(term.text)}`;
    case "typo":
      return `${quote(term.text)} within ${formatCount(term.edits, "edit")}`;
    case "regex":
      return `regex /${term.text}/`;
    case "pinyin":
      return `pinyin ${quote(term.letters)}`;
    case "definition":
      return `definition of ${quote(term.text)}${term.edits ? ` within ${formatCount(term.edits, "edit")}` : ""}`;
  }
}

function quote(text: string): string {
  return JSON.stringify(text);
}
