import { compileFilter, type Filter, type FilteredFile } from "../../../query/filters";
import type { IndexQuery } from "../../../query/index-query";
import { fold } from "../../../text/fold";
import { isAscii } from "../../../text/tokens";
import { allOf, anyOf, MATCH_ALL_INEXACT, leaf, inexact, term, type Clause } from "./clause";
import type { Variants } from "./term-variants";
import { pieceClause } from "./text-clauses";

/** From a bracket or an escape to the last closing bracket, or else a wildcard or a slash. */
const NOT_LITERAL = /[[{\\](?:.*[\]}](?<!\\.)|.*)|[*?/]/s;
const WHOLE_FOLDER = /^(?:\.?\/)?([^*?[{\\]+\/)\*\*$/s;

/** Narrows by a filter where the mapping allows. Without a case here, a filter is still tested on each file listed. */
export function filterClause(filter: Filter, variants: Variants): Clause {
  switch (filter.field) {
    case "path":
      if (filter.root !== undefined) return anyOf([]);
      return filter.isGlob
        ? globClause("pathGrams", filter.pattern, variants)
        : pathTextClause(filter.pattern, variants);
    case "name":
      return filter.isGlob
        ? globClause("nameGrams", filter.pattern, variants)
        : nameTextClause(filter.pattern, variants);
    case "ext":
      return filter.value.includes("/") ? MATCH_ALL_INEXACT : term("extensions", filter.value);
    case "lang":
      return term("language", filter.value);
    case "repo":
      return term("repoKey", filter.value);
    case "size":
    case "modified":
      return leaf({
        range: { [filter.field]: { gte: bound(Math.ceil(filter.min)), lte: bound(Math.floor(filter.max)) } },
      });
    default:
      return MATCH_ALL_INEXACT;
  }
}

function bound(value: number): number {
  return Math.max(Number.MIN_SAFE_INTEGER, Math.min(value, Number.MAX_SAFE_INTEGER));
}

function pathTextClause(pattern: string, variants: Variants): Clause {
  const text = fold(pattern).replaceAll("\\", "/");
  const start = text.startsWith("./");
  if (text === "") return MATCH_ALL_INEXACT;
  const clause = pieceClause("pathGrams", start ? text.slice(1) : text, variants, { start });
  return isAscii(pattern) ? clause : inexact(clause);
}

function nameTextClause(pattern: string, variants: Variants): Clause {
  const text = fold(pattern);
  if (text === "" || /[/\\]/.test(text)) return MATCH_ALL_INEXACT;
  const clause = pieceClause("nameGrams", text, variants);
  return isAscii(pattern) ? clause : inexact(clause);
}

/** Asks for the text that any match of a glob must hold. */
function globClause(field: "pathGrams" | "nameGrams", glob: string, variants: Variants): Clause {
  const folder = WHOLE_FOLDER.exec(glob)?.[1];
  if (folder && field === "pathGrams")
    return inexact(pieceClause(field, fold(`/${folder}`), variants, { start: true }));
  const pieces = glob.split(NOT_LITERAL).filter((piece) => piece !== "" && piece !== ".");
  return inexact(allOf(pieces.map((piece) => pieceClause(field, fold(piece), variants))));
}

/**
 * The test is false for a file that the query's filters rule out whatever its text. The cluster cannot evaluate a
 * glob exactly, so this spares fetching the files that only a glob excludes.
 */
export function compileMetadataFilter(indexQuery: IndexQuery): (file: FilteredFile) => boolean {
  if (indexQuery.kind === "filter") return compileFilter(indexQuery.filter);
  if (indexQuery.kind === "and" || indexQuery.kind === "or") {
    const tests = indexQuery.children.map(compileMetadataFilter);
    return (file) =>
      indexQuery.kind === "and" ? tests.every((test) => test(file)) : tests.some((test) => test(file));
  }
  if (indexQuery.kind !== "not" || indexQuery.child.kind !== "filter") return () => true;
  const isUnwanted = compileFilter(indexQuery.child.filter);
  return (file) => !isUnwanted(file);
}
