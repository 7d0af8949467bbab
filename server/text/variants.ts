// Characters that a reader takes for one. Each group has one representative, which folding puts in their place. No
// character changes its class by that, so tokens keep their boundaries.
import hongKongVariants from "opencc-js/dict/HKVariantsRev";
import traditionalToSimplified from "opencc-js/dict/TSCharacters";
import taiwanVariants from "opencc-js/dict/TWVariantsRev";
// Pairs of a character and its usual form, from scripts/generate-variants.mjs.
import { han, radicals } from "./variants.json";

/** Each representative, then the characters that stand for it after normalisation and in lower case. */
const LOOK_ALIKES = [
  // The tables of Shift_JIS, GBK and Big5 disagree on which of these one code is.
  "~〜∼",
  "-‐‒−",
  "—―",
  "‖∥",
  "・·‧",
  // Word processors put these for what is typed.
  "'‘’",
  '"“”',
  // Writers leave out the dots and the hamza, and Persian keyboards have letters of their own.
  "её",
  "اآأإٱ",
  "يىی",
  "كک",
];

/** From a character to another of its group that is nearer to the representative. */
type Parents = Map<string, string>;

let lookAlikes: Map<string, string> | undefined;
let chineseGroups: Parents | undefined;
let allGroups: Parents | undefined;

/** The character that a radical or a sign looks like, or that a letter is a variant of. */
export function unifyLookAlike(character: string): string {
  lookAlikes ??= new Map([
    ...LOOK_ALIKES.flatMap(([usual, ...others]) => others.map((other) => [other, usual] as const)),
    ...parsePairs(radicals),
  ]);
  return lookAlikes.get(character) ?? character;
}

/** The representative of a Han character's Traditional, Simplified and regional forms. */
export function toSimplified(character: string): string {
  return findRoot((chineseGroups ??= groupChineseForms()), character);
}

/** The representative of those, and of its Japanese and rare forms too. */
export function toUsualForm(character: string): string {
  if (!allGroups) {
    allGroups = groupChineseForms();
    for (const [variant, usual] of parsePairs(han)) join(allGroups, variant, usual);
  }
  return findRoot(allGroups, character);
}

/** The characters of every group that `unifyLookAlike` or `toUsualForm` adds to those of `toSimplified`. */
export function listLookAlikes(): string[] {
  return Array.from([...LOOK_ALIKES, radicals, han].join("").replaceAll(" ", ""));
}

function parsePairs(pairs: string): [string, string][] {
  return pairs.split(" ").map(([variant, usual]) => [variant, usual]);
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
