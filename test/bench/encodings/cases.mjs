import iconv from "iconv-lite";
import { ALPHABETS, hasNonAscii } from "./corpus.mjs";
import { toHalfWidth } from "./half-width.mjs";

export const FILES_PER_CELL = 500;

export const saveAs = (encoding) => (text) => {
  const bytes = iconv.encode(text, encoding);
  return iconv.decode(bytes, encoding) === text ? { bytes, text } : undefined;
};

/** One byte from 0x80 up, between two characters. */
function saveDamaged(text, random) {
  const characters = [...text];
  const cut = random(characters.length + 1);
  const [before, after] = [characters.slice(0, cut).join(""), characters.slice(cut).join("")];
  const bytes = Buffer.concat([Buffer.from(before), Buffer.of(0x80 + random(0x80)), Buffer.from(after)]);
  // A stray byte may just as well be a letter that was typed in Latin-1, so any one character is right for it.
  const isRight = (read) =>
    read.length === text.length + 1 && read.startsWith(before) && read.endsWith(after);
  return { bytes, text: `${before}\ufffd${after}`, isRight };
}

const saveHalfWidth = (text) =>
  toHalfWidth(text) === text ? undefined : saveAs("shiftjis")(toHalfWidth(text));

/** Shifts out to JIS X 0208 and back around each run of its characters, which are EUC-JP's without the high bit. */
function saveIso2022Jp(text) {
  const bytes = saveAs("eucjp")(text)?.bytes;
  if (!bytes || bytes.includes(0x8e) || bytes.includes(0x8f)) return undefined;
  const shift = (run) => `\x1b$B${Buffer.from(run, "latin1").toString("ascii")}\x1b(B`;
  return { bytes: Buffer.from(bytes.toString("latin1").replace(/[\xa1-\xfe]+/g, shift), "latin1"), text };
}

const saveWithNul = (encoding) => (text, random) => {
  const characters = [...text];
  return saveAs(encoding)(characters.toSpliced(random(characters.length + 1), 0, "\0").join(""));
};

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

const codePage = (name, encoding, languages) => ({
  name,
  languages: languages.split(" "),
  save: saveAs(encoding),
});

export const CODE_PAGE_ROWS = [
  codePage("Windows-1250", "windows1250", "pl cs sk hu ro hr sl"),
  codePage("Windows-1251", "windows1251", "ru uk bg"),
  codePage("Windows-1252, nine languages", "windows1252", "fr de es pt_BR it sv da fi is"),
  codePage("Windows-1253", "windows1253", "el"),
  codePage("Windows-1254", "windows1254", "tr"),
  codePage("Windows-1255", "windows1255", "he"),
  codePage("Windows-1256", "windows1256", "ar"),
  codePage("Windows-1257", "windows1257", "lt lv et"),
  codePage("Windows-874", "windows874", "th"),
  codePage("KOI8-R", "koi8r", "ru"),
  codePage("KOI8-U", "koi8u", "uk"),
  codePage("CP866", "cp866", "ru"),
  codePage("CP850", "cp850", "fr de es"),
  codePage("CP852", "cp852", "pl cs hu"),
  codePage("ISO 8859-2", "iso88592", "pl cs hu"),
  codePage("ISO 8859-5", "iso88595", "ru bg"),
  codePage("ISO 8859-7", "iso88597", "el"),
  { name: "ISO-2022-JP", languages: ["japanese"], save: saveIso2022Jp },
  { name: "UTF-8, one stray NUL", languages: [...CJK, "western"], save: saveWithNul("utf8") },
  { name: "GBK, one stray NUL", languages: ["simplified"], save: saveWithNul("gbk") },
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

/** The first characters of a run of CJK text, or one word that is not ASCII. */
function fragment(page, length, random, language) {
  if (ALPHABETS.includes(language)) {
    const words =
      page
        .join("\n")
        .match(/[\p{L}\p{M}]+/gu)
        ?.filter(hasNonAscii) ?? [];
    return words.length > 0 ? inCode([words[random(words.length)]], random) : undefined;
  }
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
  { name: "4 characters", cut: (page, random, language) => fragment(page, 4, random, language) },
  { name: "2 characters", cut: (page, random, language) => fragment(page, 2, random, language) },
];

export function createRandom() {
  let state = 1;
  return (bound) => (state = (state * 48271) % 0x7fffffff) % bound;
}

/** The files of one cell of the table, drawn with replacement and the same on every run. */
export function filesFor(row, length, getPages) {
  const random = createRandom();
  const files = [];
  for (let tries = 0; files.length < FILES_PER_CELL; tries++) {
    if (tries > 100 * FILES_PER_CELL) throw new Error(`Too little text for ${row.name}, ${length.name}`);
    const language = row.languages[files.length % row.languages.length];
    const pages = getPages(language);
    const text = length.cut(pages[random(pages.length)], random, language);
    const file = text && row.save(text, random);
    if (file) files.push(file);
  }
  return files;
}
