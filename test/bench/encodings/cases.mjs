import iconv from "iconv-lite";
import { hasNonAscii } from "./corpus.mjs";
import { toHalfWidth } from "./half-width.mjs";

const FILES_PER_CELL = 500;

const saveAs = (encoding) => (text) => {
  const bytes = iconv.encode(text, encoding);
  return iconv.decode(bytes, encoding) === text ? { bytes, text } : undefined;
};

/** One byte from 0x80 up, between two characters. */
function saveDamaged(text, random) {
  const characters = [...text];
  const cut = random(characters.length + 1);
  const [before, after] = [characters.slice(0, cut).join(""), characters.slice(cut).join("")];
  const bytes = Buffer.concat([Buffer.from(before), Buffer.of(0x80 + random(0x80)), Buffer.from(after)]);
  return { bytes, text: `${before}\ufffd${after}` };
}

const saveHalfWidth = (text) =>
  toHalfWidth(text) === text ? undefined : saveAs("shiftjis")(toHalfWidth(text));

const CJK = ["simplified", "traditional", "japanese", "korean"];

/** `save` gives a file's bytes and its right text, or nothing for text that the encoding cannot hold. */
export const COMMON_ROWS = [
  { name: "GBK", languages: ["simplified"], save: saveAs("gbk") },
  { name: "Big5", languages: ["traditional"], save: saveAs("cp950") },
  { name: "Shift_JIS", languages: ["japanese"], save: saveAs("shiftjis") },
  { name: "EUC-JP", languages: ["japanese"], save: saveAs("eucjp") },
  { name: "EUC-KR", languages: ["korean"], save: saveAs("euckr") },
  { name: "Windows-1252", languages: ["western"], save: saveAs("windows1252") },
];

export const OTHER_ROWS = [
  { name: "GB18030, Traditional text", languages: ["traditional"], save: saveAs("gb18030") },
  { name: "Shift_JIS, half-width kana", languages: ["japanese"], save: saveHalfWidth },
  { name: "UTF-16 LE, no mark", languages: CJK, save: saveAs("utf16le") },
  { name: "UTF-16 BE, no mark", languages: CJK, save: saveAs("utf16be") },
  { name: "UTF-8, one stray byte", languages: [...CJK, "western"], save: saveDamaged },
];

const COMMENTS = [
  (text) => `// ${text}`,
  (text) => `/* ${text} */`,
  (text) => `total += step; //${text}`,
  (text) => `puts("${text}");`,
  (text) => `# ${text}`,
];

function inCode(lines, random) {
  const comments = lines.map(COMMENTS[random(COMMENTS.length)]).join("\n    ");
  return `#include <stdio.h>\n\nint sum(int step) {\n    int total = 0;\n    ${comments}\n    return total;\n}\n`;
}

function someLines(page, count, random) {
  const lines = page.filter(hasNonAscii);
  const start = random(Math.max(1, lines.length - count + 1));
  return lines.length < count ? undefined : inCode(lines.slice(start, start + count), random);
}

/** The first characters of a run of CJK text, or one word with an accent. */
function fragment(page, length, random) {
  const pattern = `[\\p{sc=Han}\\p{sc=Hira}\\p{sc=Kana}\\p{sc=Hang}ー]{${length},}|[A-Za-z]*[À-ÖØ-öø-ÿ][A-Za-zÀ-ÖØ-öø-ÿ]*`;
  const runs = page.join("\n").match(new RegExp(pattern, "gu"));
  if (!runs) return undefined;
  const run = runs[random(runs.length)];
  return inCode([/[À-ÿ]/.test(run) ? run : [...run].slice(0, length).join("")], random);
}

export const LENGTHS = [
  { name: "Page", cut: (page) => `${page.join("\n")}\n` },
  { name: "10 lines", cut: (page, random) => someLines(page, 10, random) },
  { name: "3 lines", cut: (page, random) => someLines(page, 3, random) },
  { name: "1 line", cut: (page, random) => someLines(page, 1, random) },
  { name: "4 characters", cut: (page, random) => fragment(page, 4, random) },
  { name: "2 characters", cut: (page, random) => fragment(page, 2, random) },
];

/** The files of one cell of the table, drawn with replacement and the same on every run. */
export function filesFor(row, length, pagesByLanguage) {
  let state = 1;
  const random = (bound) => (state = (state * 48271) % 0x7fffffff) % bound;
  const files = [];
  for (let tries = 0; files.length < FILES_PER_CELL; tries++) {
    if (tries > 100 * FILES_PER_CELL) throw new Error(`Too little text for ${row.name}, ${length.name}`);
    const pages = pagesByLanguage[row.languages[files.length % row.languages.length]];
    const text = length.cut(pages[random(pages.length)], random);
    const file = text && row.save(text, random);
    if (file) files.push(file);
  }
  return files;
}
