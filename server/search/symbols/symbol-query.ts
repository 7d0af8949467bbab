// What is typed to find a symbol: words that its name must hold in order, perhaps after qualifiers, as in `Cart.add`.
// Nothing else in it is syntax.
import type { Selection } from "../../backends/backend";
import type { Document } from "../../documents/document";
import type { CodeSymbol } from "../../documents/outline/code-outline";
import { isQualifiedBy } from "../../match/definition-finder";
import { splitQualifiedName } from "../../query/definitions";
import { DEFINED_NAME, ROLE_WEIGHT } from "../../scoring/weights";
import { fold, type FoldOptions } from "../../text/fold";
import { splitIdentifier } from "../../text/identifiers";
import { definitionToIndexQuery, nameToIndexQuery } from "../plan/query-plan";

/** Where a name holds the first word, best first: as all of it, at its start, at the start of a part, or elsewhere. */
export const NAME_FIT = { whole: 0, prefix: 1, part: 2, middle: 3 } as const;
export type NameFit = (typeof NAME_FIT)[keyof typeof NAME_FIT];

/** A `$` is part of a name in JavaScript but stands before it in PHP, and nobody types the `#` of a private name. */
const SIGIL = /^[$@#](?=[\p{L}_])/u;
/** The index is asked for this many words, and as many qualifiers. More would narrow it no further. */
const MAX_LOOKUPS = 4;

interface NameMatch {
  fit: NameFit;
  /** The name holds the words in the case and form that they were typed in. */
  isAsTyped: boolean;
}

/** The words as typed, and folded. */
interface Words {
  typed: string[];
  folded: string[];
}

export class SymbolQuery {
  private readonly qualifiers: string[];
  private readonly qualifierTests: ((name: string) => boolean)[];
  /** What follows the qualifiers. */
  private readonly name: Words;
  /** All of the text, for a name that has separators of its own, such as R's `read.csv`. */
  private readonly all: Words;
  private readonly sigil?: string;

  constructor(
    text: string,
    private readonly folding: FoldOptions,
  ) {
    const parts = splitQualifiedName(text).map((part) => part.trim());
    const name = parts[parts.length - 1];
    this.sigil = SIGIL.exec(name)?.[0];
    this.name = this.splitWords(name);
    this.all = this.splitWords(text);
    this.qualifiers = parts.slice(0, -1);
    this.qualifierTests = this.qualifiers
      .map((qualifier) => fold(qualifier, folding))
      .map((qualifier) => (owner) => fold(owner, folding) === qualifier);
  }

  /** The files that may define a name of this fit or a better one, the likeliest first. */
  select(fit: NameFit): Selection {
    const words = this.name.typed.map((word) => word.replace(SIGIL, "")).slice(0, MAX_LOOKUPS);
    const qualifiers = this.qualifiers.slice(-MAX_LOOKUPS);
    const isWhole = fit === NAME_FIT.whole && this.name.typed.length === 1;
    // An empty piece at either end leaves that end open, as a star does in `def:`.
    const pieces = [...(fit > NAME_FIT.prefix ? [""] : []), ...words, ...(isWhole ? [] : [""])];
    const rankBy = (part: string[], name: string): Selection["ranking"][number] => ({
      indexQuery: nameToIndexQuery({ parts: [part] }),
      weight: 1,
      name,
      definitionBonus: part.length === 1 ? DEFINED_NAME : undefined,
      label: name,
    });
    return {
      indexQuery: definitionToIndexQuery({ parts: [...qualifiers.map((qualifier) => [qualifier]), pieces] }),
      ranking: [rankBy(pieces, words[0]), ...qualifiers.map((qualifier) => rankBy([qualifier], qualifier))],
      roleWeights: { source: 1, ...ROLE_WEIGHT.name },
      sort: "relevance",
    };
  }

  match(document: Document, symbol: CodeSymbol): NameMatch | undefined {
    const name = this.readName(document, symbol);
    const match = this.matchWords(name, this.all);
    if (match || this.qualifiers.length === 0) return match;
    const unqualified = this.matchWords(name, this.name);
    return unqualified && isQualifiedBy(document, symbol, this.qualifierTests) ? unqualified : undefined;
  }

  private splitWords(text: string): Words {
    const typed = text.split(/\s+/);
    return { typed, folded: typed.map((word) => fold(word, this.folding)) };
  }

  /** With the sigil that was typed, if it stands before the name, and without a `#` that was not. */
  private readName({ units }: Document, { start, end }: CodeSymbol): string {
    const name = units.slice(start, end);
    if (!this.sigil) return name.startsWith("#") ? name.slice(1) : name;
    return start > 0 && units.slice(start - 1, start) === this.sigil ? this.sigil + name : name;
  }

  private matchWords(name: string, { typed, folded }: Words): NameMatch | undefined {
    const foldedName = fold(name, this.folding);
    if (!holdsInOrder(foldedName, folded)) return undefined;
    const isAsTyped = holdsInOrder(name, typed);
    if (foldedName === folded.join(" ")) return { fit: NAME_FIT.whole, isAsTyped };
    if (foldedName.startsWith(folded[0])) return { fit: NAME_FIT.prefix, isAsTyped };
    return { fit: this.startsPart(name, folded[0]) ? NAME_FIT.part : NAME_FIT.middle, isAsTyped };
  }

  private startsPart(name: string, word: string): boolean {
    let start = 0;
    for (const part of splitIdentifier(name)) {
      start = name.indexOf(part, start);
      // Folding may leave out marks, so the word can be shorter than its text in the name.
      if (fold(name.slice(start, start + 4 * word.length), this.folding).startsWith(word)) return true;
      start += part.length;
    }
    return false;
  }
}

function holdsInOrder(text: string, words: string[]): boolean {
  let from = 0;
  for (const word of words) {
    const start = text.indexOf(word, from);
    if (start < 0) return false;
    from = start + word.length;
  }
  return true;
}
