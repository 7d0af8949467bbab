// `def:`: the names in a document's outline that fit a pattern.
import type { Document } from "../documents/document";
import { type CodeSymbol, isDefinition } from "../documents/outline/code-outline";
import { findPartitionPoint } from "../platform/partition-point";
import { type DefinitionPattern, splitQualifiedName } from "../query/definitions";
import { withinEdits } from "../text/edit-distance";
import { fold } from "../text/fold";
import { WORD } from "../text/tokens";
import { stepOver } from "./cursors";
import type { Finder } from "./finder";
import type { MatchOptions } from "./options";
import { findRunStart, isBetween, isWordCharacter } from "./word-boundaries";

type NameTest = (name: string) => boolean;

/**
 * `findClue` finds text that any such name must hold, and the outline is made only if it does. Without one, as for
 * `def:Cart.*`, every symbol is tried.
 */
export function compileDefinitionFinder(
  { parts, sigil, edits }: DefinitionPattern,
  options: MatchOptions,
): (document: Document, findClue?: Finder) => Finder {
  const normalize = (text: string): string => (options.caseSensitive ? text : fold(text, options));
  const tests = parts.map((part, index): NameTest => {
    const pieces = part.map(normalize);
    return edits && index === parts.length - 1
      ? (name) => withinEdits(normalize(name), pieces[0], edits)
      : (name) => fitsPieces(normalize(name), pieces);
  });

  const isTypedPrivate = parts[parts.length - 1][0].startsWith("#");

  const fits = (document: Document, symbol: CodeSymbol): boolean => {
    if (!isDefinition(symbol)) return false;
    const name = readName(document, symbol, sigil, isTypedPrivate);
    if (name === undefined) return false;
    // A name may have parts of its own, as R's read.csv does. All of them must be asked for.
    const own = splitQualifiedName(name);
    const first = tests.length - own.length;
    if (first < 0 || !own.every((part, index) => tests[first + index](part))) return false;
    return first === 0 || isQualifiedBy(document, symbol, tests.slice(0, first));
  };

  const isWholeName = parts[parts.length - 1].length === 1 && !edits;

  return (document, findClue) => (from, found) => {
    const symbols = findClue
      ? followClues(document, findClue, from, isWholeName)
      : listSymbols(document, from);
    for (const symbol of symbols) {
      if (!fits(document, symbol)) continue;
      ({ start: found.start, end: found.end } = symbol);
      return true;
    }
    return false;
  };
}

/** Whether the qualifiers, outermost first, name what the definition belongs to. */
export function isQualifiedBy(document: Document, symbol: CodeSymbol, qualifiers: NameTest[]): boolean {
  const written = listWrittenQualifiers(document, symbol);
  return (
    fitsQualifiers(qualifiers, listOwners(document, symbol), document.path) ||
    (written.length > 0 && fitsQualifiers(qualifiers, written, document.path))
  );
}

/** Without its sigil, which it must have if one was typed. The `#` of a private name need not be typed. */
function readName(
  { units }: Document,
  { start, end }: CodeSymbol,
  sigil: string | undefined,
  keepsHash: boolean,
): string | undefined {
  const name = units.slice(start, end);
  if (!sigil) return keepsHash || !name.startsWith("#") ? name : name.slice(1);
  if (name.startsWith(sigil)) return name.slice(1);
  return start > 0 && units.slice(start - 1, start) === sigil ? name : undefined;
}

/** The symbols from `from` on whose names hold a clue. With `asWord`, one within a longer word is passed over. */
function* followClues(
  document: Document,
  findClue: Finder,
  from: number,
  asWord: boolean,
): Generator<CodeSymbol> {
  const { units } = document;
  const clue = { start: 0, end: 0 };
  for (let at = from; at < units.length && findClue(at, clue);) {
    const isInWord = asWord && (isBetween(WORD, units, clue.start) || isBetween(WORD, units, clue.end));
    const symbol = isInWord ? undefined : document.outline.findSymbolAt(clue.start);
    if (symbol && symbol.start >= from) yield symbol;
    at = symbol?.end ?? stepOver(units, clue.start);
  }
}

function* listSymbols({ outline: { symbols } }: Document, from: number): Generator<CodeSymbol> {
  for (let at = findPartitionPoint(symbols, ({ start }) => start < from); at < symbols.length; at++)
    yield symbols[at];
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
function listOwners({ outline }: Document, { start }: CodeSymbol): string[] {
  return outline.listEnclosingNames(start).slice(0, -1).flatMap(splitQualifiedName);
}

/** The outline keeps only one of a definition's written qualifiers, as in `a::B::run` or `K.prototype.run`. */
function listWrittenQualifiers({ units }: Document, { start }: CodeSymbol): string[] {
  const before = units.slice(findRunStart(units, start, isQualifierCharacter), start);
  return splitQualifiedName(before).slice(0, -1);
}

function isQualifierCharacter(codePoint: number): boolean {
  return isWordCharacter(codePoint) || ".:".includes(String.fromCodePoint(codePoint));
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
