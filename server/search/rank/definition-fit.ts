// A ranking signal for names. The index knows only that a file defines a name in some case; the text tells whether
// that is a class or a field, and whether it is spelled as typed.
import type { ScorePart } from "../../../shared/search";
import type { Document } from "../../documents/document";
import { isDefinition } from "../../documents/outline/code-outline";
import { earnsProminence } from "../../scoring/analysis";
import { DEFINITION, TEXT } from "../../scoring/weights";
import { getAffordableOutline } from "../lines/trails";
import { toScoreFactors } from "./text-signals";

/** `words` are those of the name that is sought. A file that does not define it has no factor. */
export function compileDefinitionFit(words: string[]): (document: Document) => ScorePart[] {
  const typed = words.length === 1 ? words[0] : undefined;
  const key = toKey(words.join(""));
  const maxLength = (typed ?? words.join("__")).length + 4;
  // Someone who types a capital knows the name's case. Small letters may be only quicker to type.
  const otherSpelling = /\p{Lu}/u.test(typed ?? "") ? TEXT.definedInOtherCase : DEFINITION.otherSpelling;

  return (document) => {
    const symbols = earnsProminence(document) ? (getAffordableOutline(document)?.symbols ?? []) : [];
    let best: { kind: number; spelling: number } | undefined;
    for (const symbol of symbols) {
      const length = symbol.end - symbol.start;
      if (length < key.length || length > maxLength || !isDefinition(symbol)) continue;
      const name = document.units.slice(symbol.start, symbol.end);
      if (typed === undefined ? toKey(name) !== key : name.toLowerCase() !== typed.toLowerCase()) continue;
      const fit = { kind: DEFINITION[symbol.kind], spelling: name === (typed ?? name) ? 1 : otherSpelling };
      if (!best || fit.kind * fit.spelling > best.kind * best.spelling) best = fit;
    }
    return best
      ? toScoreFactors({ "not defined as a type": best.kind, "defined in another case": best.spelling })
      : [];
  };
}

function toKey(name: string): string {
  return name.replaceAll("_", "").toLowerCase();
}
