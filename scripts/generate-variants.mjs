// Writes server/text/variants.json from the Unicode Character Database and OpenCC's table of Japanese forms.
//   node scripts/generate-variants.mjs FOLDER
// FOLDER has EquivalentUnifiedIdeograph.txt, Unihan_Variants.txt and Unihan_OtherMappings.txt.
import fs from "node:fs";
import path from "node:path";
import japaneseForms from "opencc-js/dict/JPShinjitaiCharacters";
import hongKongVariants from "opencc-js/dict/HKVariantsRev";
import traditionalToSimplified from "opencc-js/dict/TSCharacters";
import taiwanVariants from "opencc-js/dict/TWVariantsRev";

/** Forms in Japanese names that the rules below miss, each with its usual one. */
const NAME_FORMS = "邉邊 浜濱 濵濱 冨富 嶋島 嶌島 嵜崎 舘館 桒桑 峯峰 渕淵 槇槙";
const VARIANT_FIELDS = ["kSemanticVariant", "kSpoofingVariant", "kZVariant"];

const [folder] = process.argv.slice(2);
if (!folder) throw new Error("Name the folder of the Unicode Character Database.");

const toCharacter = (hex) => String.fromCodePoint(parseInt(hex.replace("U+", ""), 16));
const parseOpenCc = (table) => table.split("|").map((row) => row.split(" "));
const readRows = (name, separator) =>
  fs
    .readFileSync(path.join(folder, name), "utf8")
    .split("\n")
    .map((line) => line.replace(/#.*/, "").trim())
    .filter(Boolean)
    .map((line) => line.split(separator));

/** Each set of characters, by its Unihan field. */
const sets = new Map();
for (const [code, field] of readRows("Unihan_OtherMappings.txt", "\t"))
  sets.set(field, (sets.get(field) ?? new Set()).add(toCharacter(code)));

/** The characters that are one already, since server/text/han-forms.precomputed.ts reads these tables itself. */
const groups = new Map();
const getGroup = (character) => groups.get(character) ?? [character];
function join(left, right) {
  const group = [...new Set([...getGroup(left), ...getGroup(right)])];
  for (const member of group) groups.set(member, group);
}
const isJoined = (left, right) => getGroup(left).includes(right);
const isIn = (fields, character) =>
  getGroup(character).some((member) => fields.some((field) => sets.get(field).has(member)));
for (const table of [traditionalToSimplified, taiwanVariants, hongKongVariants])
  for (const [left, right] of parseOpenCc(table)) join(left, right);

const han = [];
function add(variant, usual) {
  if (isJoined(variant, usual)) return;
  join(variant, usual);
  han.push(variant + usual);
}

// Japanese merged some characters that Chinese keeps apart, such as 欠 and 缺. Those stay apart.
for (const [modern, old] of parseOpenCc(japaneseForms)) {
  if (!isIn(["kTGH"], old)) add(old, modern);
  else if (!isIn(["kTGH", "kGB0"], modern)) add(modern, old);
}
for (const pair of NAME_FORMS.split(" ")) add(...pair);

// A character that is on no list of standard ones is taken for the standard one that it varies, if there is only one.
const isStandard = (character) => isIn(["kTGH", "kJoyoKanji", "kKoreanEducationHanja"], character);
// Unihan also links characters that share just one meaning, such as 妳 and 奶.
const isEveryday = (character) => isStandard(character) || isIn(["kGB0", "kBigFive"], character);
const usualForms = new Map();
for (const [code, field, values] of readRows("Unihan_Variants.txt", "\t")) {
  const variant = toCharacter(code);
  if (!VARIANT_FIELDS.includes(field) || isEveryday(variant) || variant.normalize("NFKC") !== variant)
    continue;
  const all = values.split(" ").filter((value) => isStandard(toCharacter(value.split("<")[0])));
  // ":Z" marks the preferred form.
  const preferred = all.filter((value) => value.includes(":Z"));
  const forms = (preferred.length > 0 ? preferred : all).map((value) => toCharacter(value.split("<")[0]));
  usualForms.set(variant, [...(usualForms.get(variant) ?? []), ...forms]);
}
for (const [variant, forms] of usualForms)
  if (forms.length > 0 && !isEveryday(variant) && forms.every((form) => isJoined(form, forms[0])))
    add(variant, forms[0]);

// Normalisation folds the Kangxi radicals. A stroke is a symbol, and folding may not make a letter of it.
const radicals = readRows("EquivalentUnifiedIdeograph.txt", /\s*;\s*/).flatMap(([range, ideograph]) => {
  const [first, last = first] = range.split("..").map((hex) => parseInt(hex, 16));
  return Array.from({ length: last - first + 1 }, (_, at) => String.fromCodePoint(first + at))
    .filter((radical) => /\p{sc=Han}/u.test(radical) && radical.normalize("NFKC") === radical)
    .map((radical) => radical + toCharacter(ideograph));
});

fs.writeFileSync(
  new URL("../server/text/variants.json", import.meta.url),
  `${JSON.stringify({ radicals: radicals.join(" "), han: han.join(" ") }, null, 2)}\n`,
);
