import hongKongVariants from "opencc-js/dict/HKVariantsRev";
import traditionalToSimplified from "opencc-js/dict/TSCharacters";
import taiwanVariants from "opencc-js/dict/TWVariantsRev";

let representatives: Map<string, string> | undefined;

/** The one character that stands for all Traditional, Simplified and regional forms of `character`. */
export function toSimplified(character: string): string {
  return (representatives ??= groupVariants()).get(character) ?? character;
}

// Grouping, not just mapping, keeps the relation symmetric where OpenCC's tables chain (裡 to 裏 to 里).
function groupVariants(): Map<string, string> {
  const parents = new Map<string, string>();
  const findRoot = (character: string): string => {
    const parent = parents.get(character);
    return parent === undefined ? character : findRoot(parent);
  };
  const join = (variant: string, standard: string): void => {
    if (findRoot(variant) !== findRoot(standard)) parents.set(findRoot(variant), findRoot(standard));
  };
  const parseRows = (table: string): string[][] => table.split("|").map((row) => row.split(" "));

  const rows = parseRows(traditionalToSimplified);
  for (const [traditional, simplified] of rows) join(traditional, simplified);
  for (const [regional, standard] of [...parseRows(taiwanVariants), ...parseRows(hongKongVariants)]) {
    // A regional table lists the common form first; it leads unless the other is a Simplified form already.
    if (parents.has(standard)) join(regional, standard);
    else join(standard, regional);
  }
  return new Map([...parents.keys()].map((character) => [character, findRoot(character)]));
}
