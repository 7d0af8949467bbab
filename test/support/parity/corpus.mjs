// Random files to hold Xun against ripgrep on. The alphabets are small, so that matches are many and overlap.

export const ASCII_WORDS = [
  "a",
  "a",
  "A",
  "b",
  "B",
  "k",
  "s",
  "0",
  "0",
  "1",
  "_",
  "foo",
  "Foo",
  "bar",
  "0.0",
];
export const ASCII_SYMBOLS = [" ", " ", " ", ".", ".", "-", "(", "\t"];
/** No letter here folds to one of another alphabet, so folding finds just what ignoring case does. */
export const ACCENTED_WORDS = ["é", "É", "ü", "я", "Я", "σ", "ς", "Σ"];
export const EMOJI = ["😀", "→"];
export const CJK = ["防", "火", "墙", "防火墙", "の", "ア", "한", "𠮷", "，"];
/** Each folds to something in the alphabets above. The last two are the Kelvin sign and the long s. */
export const VARIANTS = ["á", "a\u0301", "Ａ", "０", "e", "牆", "ｱ", "\u212a", "\u017f"];

const ASCII = [...ASCII_WORDS, ...ASCII_SYMBOLS];
const ACCENTED = [...ASCII, ...ACCENTED_WORDS, ...EMOJI];

/** Each folder holds text of one alphabet, so a file's path tells whether the two tools must agree on it. */
export const ALPHABETS = {
  ascii: ASCII,
  accented: ACCENTED,
  cjk: [...ACCENTED, ...CJK, ...CJK],
  variants: [...ASCII, ...CJK, ...VARIANTS, ...VARIANTS],
};

/** Together, enough for a search to go to the threads. */
const SMALL_FILES = { ascii: 320, accented: 140, cjk: 140, variants: 50 };
const BLOCK_BYTES = 64 * 1024;
/** No query matches this alone, so large files give few matches. */
const FILLER = "~";

/** `{ path: content }`. */
export function generateFiles(random) {
  const files = {
    "ascii/empty.txt": "",
    "ascii/line-ends.txt": "\n\r\n\n",
    "ascii/dense.txt": `${"0-".repeat(10_500)}\n`,
    "ascii/large.txt": generateLargeText(random, ASCII, 66, "\n"),
    "ascii/large-line.txt": generateLargeText(random, ASCII, 17, ""),
    "accented/large.txt": generateLargeText(random, ACCENTED, 17, "\r\n"),
    "cjk/large.log": generateLargeText(random, ALPHABETS.cjk, 17, "\n"),
  };
  for (const [folder, alphabet] of Object.entries(ALPHABETS)) {
    // Xun finds a CJK word across a line break too, except in a log.
    const extension = folder === "cjk" ? "log" : "txt";
    files[`${folder}/long-line.${extension}`] = `${generateText(random, alphabet, 3000)}\n`;
    files[`${folder}/bom.${extension}`] = `\ufeff${generateLines(random, alphabet)}`;
    for (let i = 0; i < SMALL_FILES[folder]; i++)
      files[`${folder}/${i}.${extension}`] = generateLines(random, alphabet);
  }
  return files;
}

function generateText(random, alphabet, pieces) {
  return Array.from({ length: pieces }, () => random.pick(alphabet)).join("");
}

function generateLines(random, alphabet) {
  // A few pieces only, so that they repeat within the file and the index can rule it out.
  const pieces = random.some(12, () => random.pick(alphabet));
  const lineEnd = random.pick(["\n", "\n", "\r\n"]);
  const lines = random.some(5, () => generateText(random, pieces, random.below(random.pick([4, 16, 48]))));
  return lines.join(lineEnd) + random.pick([lineEnd, lineEnd, ""]);
}

/** Filler, with text across each multiple of 64 KB, where a reader that works in blocks would cut it. */
function generateLargeText(random, alphabet, blocks, lineEnd) {
  const fillerLine = FILLER.repeat(200 + random.below(100)) + lineEnd;
  const parts = [];
  let bytes = 0;
  for (let block = 1; block <= blocks; block++) {
    const pieces = lineEnd && random.below(3) === 0 ? [...alphabet, lineEnd, lineEnd, lineEnd] : alphabet;
    const text = generateText(random, pieces, 40);
    const gap = block * BLOCK_BYTES - bytes - 1 - random.below(Buffer.byteLength(text) - 1);
    parts.push(fillerLine.repeat(Math.floor(gap / fillerLine.length)).padEnd(gap, FILLER), text);
    bytes += gap + Buffer.byteLength(text);
  }
  return parts.join("");
}
