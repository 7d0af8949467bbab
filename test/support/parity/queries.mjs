// Random queries for the files of ./corpus.mjs. A query is { params, agreed }: its SearchParams, and the folders in
// which it means the same to Xun and to ripgrep. In the others Xun may find more, as docs/queries.md says.
import { ACCENTED_WORDS, ALPHABETS, ASCII_SYMBOLS, ASCII_WORDS, CJK, EMOJI, VARIANTS } from "./corpus.mjs";
import { hasWordBoundary } from "./ripgrep.mjs";

const FOLDERS = Object.keys(ALPHABETS);
const WITHOUT_VARIANTS = FOLDERS.filter((folder) => folder !== "variants");
/** Xun sees a word's edge beside a CJK character, and ripgrep does not. */
const WITHOUT_CJK = ["ascii", "accented"];

const WORDS = [...ASCII_WORDS, ...ASCII_WORDS, ...ACCENTED_WORDS];
const SYMBOLS = [...ASCII_SYMBOLS, ...EMOJI];
const CLASSES = [
  ...["\\w", "\\d", "[ab]", "[a-k]", "[A-Z]", "[01_]", "[[:alpha:]]", "\\p{L}", "[é-ü]", "[^\\W\\d]"],
  ...["\\s", "[.-]", "\\p{Han}", "[^\\x00-\\x7f]", "[😀火a]"],
];
/** These match the filler too, so they stand only between two others, and never repeat without bound. */
const GAPS = [".", ".?", ".{0,3}", "\\W", "\\S", "[^a]", "\\D{1,2}", "\\W{1,3}?", "\\s*", "\\b", "\\B"];
const REPEATS = ["", "", "", "", "+", "+?", "{2}", "{1,3}", "{2,}"];

export const toGlobs = (folders) => folders.map((folder) => `${folder}/**`);

export function generateQuery(random) {
  const options = { caseSensitive: random.below(2) === 0, wholeWord: random.below(3) === 0 };
  const { agreed, ...params } = random.pick([generateLiteral, generateRegex])(random, options);
  return { params: { ...params, ...options }, agreed };
}

function generateLiteral(random, { caseSensitive, wholeWord }) {
  const alphabet = wholeWord
    ? random.pick([ASCII_WORDS, WORDS, WORDS, [...WORDS, ...SYMBOLS]])
    : random.pick([ALPHABETS.ascii, ...Object.values(ALPHABETS), CJK]);
  const pieces = random.some(3, () => random.pick(alphabet));
  // A text that ends as it begins can overlap itself.
  if (random.below(3) === 0) pieces.splice(1, 2, random.pick(["", ".", "-", " "]), pieces[0]);
  const query = pieces.join("");
  if (query.trim() === "") return generateLiteral(random, { caseSensitive, wholeWord });

  let agreed = FOLDERS;
  if (!caseSensitive) {
    const hasVariant = pieces.some((piece) => VARIANTS.includes(piece));
    agreed = hasVariant ? [] : WITHOUT_VARIANTS;
  }
  if (wholeWord) agreed = [pieces[0], pieces.at(-1)].every((end) => WORDS.includes(end)) ? WITHOUT_CJK : [];
  const isPlainWord = /^[\p{L}\p{N}_]+$/u.test(query);
  return { query, mode: isPlainWord ? random.pick(["query", "literal"]) : "literal", agreed };
}

/** No pattern matches the empty text, for which ripgrep's own versions disagree. */
function generateRegex(random, { wholeWord }) {
  const texts = [...WORDS, ...SYMBOLS, ...(wholeWord ? [] : [...CJK, ...VARIANTS])];
  const hasLiterals = random.below(4) > 0;

  const text = () => random.pick(texts).replace(/[.(]/g, "\\$&");
  const repeatedClass = () => random.pick(CLASSES) + random.pick(REPEATS);
  const repeatedText = () => `(?:${text()})${random.pick(REPEATS)}`;
  const alternatives = () => `(${random.some(3, text).join("|")}|${random.pick(CLASSES)})`;
  const prefixFirst = (prefix = text()) => `(?:${prefix}|${prefix}${text()})`;
  const optionalTail = () => `${text()}(?:${text()})${random.pick(["?", "??", "*"])}`;
  const atoms = hasLiterals
    ? [text, text, text, repeatedClass, repeatedText, alternatives, prefixFirst, optionalTail]
    : [repeatedClass];
  const atom = () => random.pick(atoms)();
  const anchor = (...anchors) => (random.below(5) === 0 ? random.pick(anchors) : "");
  const branch = () => {
    const body = random.pick([
      atom,
      () => atom() + atom(),
      () => atom() + random.pick(GAPS) + atom(),
      () => atom() + atom() + random.pick(GAPS) + atom(),
      // After a text only, as a repetition before it would take cubic time on a long line.
      () => text() + text() + random.pick([".*", ".+?"]) + atom(),
    ])();
    return anchor("^", "\\b") + body + anchor("$", "\\b");
  };

  const query = random.below(4) === 0 ? `${branch()}|${branch()}` : branch();
  if (query.trim() === "") return generateRegex(random, { wholeWord });
  // Between two CJK characters it is jieba that finds a word's edge.
  if (wholeWord) return { query, mode: "regex", include: toGlobs(WITHOUT_CJK), agreed: WITHOUT_CJK };
  if (!hasWordBoundary(query)) return { query, mode: "regex", agreed: FOLDERS };
  // The versions of PCRE2 disagree on whether a combining mark is a word character.
  return { query, mode: "regex", include: toGlobs(WITHOUT_VARIANTS), agreed: WITHOUT_VARIANTS };
}
