import type { Filter, Query, QueryNode, Term } from "./syntax";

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
      return quoted(term.text);
    case "phrase":
      return `phrase ${quoted(term.words.join(" "))}${term.slop === undefined ? "" : ` within ${counted(term.slop, "word")}`}`;
    case "wildcard":
      return `wildcard ${quoted(term.text)}`;
    case "typo":
      return `${quoted(term.text)} within ${counted(term.edits, "edit")}`;
    case "regex":
      return `regex /${term.text}/`;
    case "pinyin":
      return `pinyin ${quoted(term.letters)}`;
  }
}

function describeFilter(filter: Filter): string {
  switch (filter.field) {
    case "path":
    case "name":
      return `${filter.field} ${filter.isGlob ? "matches" : "contains"} ${quoted(filter.pattern)}${filter.root === undefined ? "" : ` in ${quoted(filter.root)}`}`;
    case "size":
      return `size ${describeRange(filter.min, filter.max, (bytes) => counted(bytes, "byte"))}`;
    case "modified":
      return `modified ${describeRange(filter.min, filter.max, localTime)}`;
    default:
      return `${filter.field} is ${quoted(filter.value)}`;
  }
}

function describeRange(min: number, max: number, show: (value: number) => string): string {
  const ends = [Number.isFinite(min) && `from ${show(min)}`, Number.isFinite(max) && `up to ${show(max)}`];
  return ends.filter(Boolean).join(" ") || "any";
}

function localTime(milliseconds: number): string {
  const shifted = new Date(milliseconds - new Date(milliseconds).getTimezoneOffset() * 60_000);
  return Number.isNaN(shifted.getTime()) ? "long ago" : shifted.toISOString().slice(0, -5).replace("T", " ");
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

function quoted(text: string): string {
  return JSON.stringify(text);
}
