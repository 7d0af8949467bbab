// The representative of each Han character that has another. The build stores the exports, and not this code.
import hongKongVariants from "opencc-js/dict/HKVariantsRev";
import traditionalToSimplified from "opencc-js/dict/TSCharacters";
import taiwanVariants from "opencc-js/dict/TWVariantsRev";
import { han } from "./variants.json";

/** Code points: the variants in ascending order, and at the same index each one's representative. */
export interface FormTable {
  variants: number[];
  forms: number[];
}

/** From a character to another of its group that is nearer to the representative. */
type Parents = Map<string, string>;

/** For Traditional, Simplified and regional forms. */
export const SIMPLIFIED_FORMS = toTable(groupChineseForms());
/** For those, and for Japanese and rare forms too. */
export const USUAL_FORMS = toTable(groupAllForms());

function toTable(parents: Parents): FormTable {
  const toCodePoint = (character: string): number => character.codePointAt(0) ?? 0;
  const variants = Array.from(parents.keys(), toCodePoint).sort((a, b) => a - b);
  const forms = variants.map((variant) => toCodePoint(findRoot(parents, String.fromCodePoint(variant))));
  return { variants, forms };
}

function groupAllForms(): Parents {
  const parents = groupChineseForms();
  for (const [variant, usual] of han.split(" ")) join(parents, variant, usual);
  return parents;
}

// Union-find, rather than a plain map, keeps the relation symmetric where OpenCC's tables chain (裡 to 裏 to 里).
function groupChineseForms(): Parents {
  const parents: Parents = new Map();
  const parseRows = (table: string): string[][] => table.split("|").map((row) => row.split(" "));
  for (const [traditional, simplified] of parseRows(traditionalToSimplified))
    join(parents, traditional, simplified);
  for (const [regional, standard] of [...parseRows(taiwanVariants), ...parseRows(hongKongVariants)]) {
    // A regional table lists the common form first. It becomes the representative, unless the other form
    // already has one.
    if (parents.has(standard)) join(parents, regional, standard);
    else join(parents, standard, regional);
  }
  return parents;
}

function findRoot(parents: Parents, character: string): string {
  const parent = parents.get(character);
  return parent === undefined ? character : findRoot(parents, parent);
}

function join(parents: Parents, variant: string, usual: string): void {
  const [from, to] = [findRoot(parents, variant), findRoot(parents, usual)];
  if (from !== to) parents.set(from, to);
}
