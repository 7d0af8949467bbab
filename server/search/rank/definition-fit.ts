// A ranking signal for names. The index knows only that a file defines a name in some case; the text tells whether
// that is a class or a field, and whether it is spelled as typed.
import type { ScorePart } from "../../../shared/search";
import type { Document } from "../../documents/document";
import { isDefinition } from "../../documents/outline/code-outline";
import type { Matches } from "../../match/cursors";
import { NO_MATCH } from "../../match/finder";
import { earnsProminence } from "../../scoring/analysis";
import { TEXT } from "../../scoring/weights";
import { getAffordableOutline } from "../lines/trails";
import { toScoreFactors } from "./text-signals";

/** `words` are those of the name that is sought. A file that does not define it has no factor. */
export function compileDefinitionFit(words: string[]): (document: Document, matches: Matches) => ScorePart[] {
  const typed = words.length === 1 ? words[0] : undefined;
  // The index has a name without its sigil, and the words of a query with and without underscores.
  const ignored = typed === undefined ? /[^\p{L}\p{N}]/gu : /[^\p{L}\p{N}_]/gu;
  const toKey = (name: string): string => name.replace(ignored, "").toLowerCase();
  const key = toKey(words.join(""));
  const { typedWithCapital, typedSmall } = TEXT.definedOtherwise;
  const otherSpelling = /\p{Lu}/u.test(typed ?? "") ? typedWithCapital : typedSmall;

  return (document, matches) => {
    const outline = earnsProminence(document) ? getAffordableOutline(document) : undefined;
    let best: { kind: number; spelling: number } | undefined;
    for (const cursor = matches.walk(); outline && cursor.start !== NO_MATCH; cursor.advance()) {
      const symbol = outline.findSymbolAt(cursor.end - 1);
      if (!symbol || !isDefinition(symbol)) continue;
      const name = document.units.slice(symbol.start, symbol.end);
      if (toKey(name) !== key) continue;
      const kind = symbol.kind === "member" ? TEXT.definedAsMember : 1;
      const spelling = typed === undefined || name === typed ? 1 : otherSpelling;
      if (kind * spelling === 1) return [];
      if (!best || kind * spelling > best.kind * best.spelling) best = { kind, spelling };
    }
    return best
      ? toScoreFactors({ "defined as a member": best.kind, "defined in another spelling": best.spelling })
      : [];
  };
}
