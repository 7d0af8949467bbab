// `def:`: the names in a document's outline that fit a pattern.
import type { Document } from "../documents/document";
import { findLineStart } from "../documents/lines";
import { type CodeSymbol, isDefinition } from "../documents/outline/code-outline";
import { findPartitionPoint } from "../platform/partition-point";
import { type DefinitionPattern, splitQualifiedName } from "../query/definitions";
import { withinEdits } from "../text/edit-distance";
import { fold } from "../text/fold";
import type { Finder } from "./finder";
import type { MatchOptions } from "./options";

type NameTest = (name: string) => boolean;

/** An owner that is named in the definition itself: `Cart::add`, `Cart<T>::add`, `M.add`, or Go's `(c *Cart) add`. */
const WRITTEN_OWNER = /([\p{L}\p{N}_$]+)(?:<[^()]*>|\[[^()]*\])?(?:::?|\.|\)\s*)~?$/u;
const WRITTEN_OWNER_LENGTH = 200;

/** The finder makes the outline at its first call, so a caller should first see that the text may have the name. */
export function compileDefinitionFinder(
  { parts, edits }: DefinitionPattern,
  options: MatchOptions,
): (document: Document) => Finder {
  const normalize = (text: string): string => (options.caseSensitive ? text : fold(text, options));
  const tests = parts.map((part, index): NameTest => {
    const pieces = part.map(normalize);
    return edits && index === parts.length - 1
      ? (name) => withinEdits(normalize(name), pieces[0], edits)
      : (name) => fitsPieces(normalize(name), pieces);
  });

  const fits = (document: Document, symbol: CodeSymbol): boolean => {
    if (!isDefinition(symbol)) return false;
    // A name may have parts of its own, as R's read.csv does. All of them must be asked for.
    const own = splitQualifiedName(document.units.slice(symbol.start, symbol.end));
    const first = tests.length - own.length;
    if (first < 0 || !own.every((part, index) => tests[first + index](part))) return false;
    return first === 0 || fitsQualifiers(tests.slice(0, first), listOwners(document, symbol), document.path);
  };

  return (document) => (from, found) => {
    const { symbols } = document.outline;
    for (let at = findPartitionPoint(symbols, ({ start }) => start < from); at < symbols.length; at++) {
      if (!fits(document, symbols[at])) continue;
      ({ start: found.start, end: found.end } = symbols[at]);
      return true;
    }
    return false;
  };
}

/** Whether the name is the pieces, with any text between them. */
function fitsPieces(name: string, pieces: string[]): boolean {
  if (pieces.length === 1) return name === pieces[0];
  const last = pieces[pieces.length - 1];
  let at = name.startsWith(pieces[0]) ? pieces[0].length : -1;
  for (let index = 1; index < pieces.length - 1 && at >= 0; index++) {
    const start = name.indexOf(pieces[index], at);
    at = start < 0 ? -1 : start + pieces[index].length;
  }
  return at >= 0 && at <= name.length - last.length && name.endsWith(last);
}

/** The names around a definition, outermost first. */
function listOwners({ outline, units }: Document, { start }: CodeSymbol): string[] {
  const owners = outline.listEnclosingNames(start).slice(0, -1).flatMap(splitQualifiedName);
  const before = units.slice(Math.max(findLineStart(units, start), start - WRITTEN_OWNER_LENGTH), start);
  const written = WRITTEN_OWNER.exec(before)?.[1];
  return written === undefined || written === owners.at(-1) ? owners : [...owners, written];
}

/**
 * The last qualifiers are the nearest owners. Any before those name a package or module, which most languages take
 * from the path: they are folders or the file's name, in order.
 */
function fitsQualifiers(qualifiers: NameTest[], owners: string[], path: string): boolean {
  const inPath = Math.max(0, qualifiers.length - owners.length);
  const nearest = owners.slice(inPath - qualifiers.length || owners.length);
  if (!nearest.every((owner, index) => qualifiers[inPath + index](owner))) return false;
  let fitted = 0;
  for (const name of path.replace(/\.[^./]*$/, "").split(/[/.]/))
    if (fitted < inPath && qualifiers[fitted](name)) fitted++;
  return fitted === inPath;
}
