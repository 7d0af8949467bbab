// Files in two encodings: real lines of one language, some saved in each.
import { createRandom, FILES_PER_CELL, saveAs } from "./cases.mjs";
import { hasNonAscii } from "./corpus.mjs";

const mixed = (name, language, ...encodings) => ({ name, language, encodings });

export const MIXED_ROWS = [
  mixed("GBK and UTF-8", "simplified", "gbk", "utf8"),
  mixed("Big5 and UTF-8", "traditional", "cp950", "utf8"),
  mixed("Shift_JIS and UTF-8", "japanese", "shiftjis", "utf8"),
  mixed("EUC-JP and UTF-8", "japanese", "eucjp", "utf8"),
  mixed("EUC-KR and UTF-8", "korean", "euckr", "utf8"),
  mixed("Windows-1252 and UTF-8", "western", "windows1252", "utf8"),
  mixed("Windows-1251 and UTF-8", "ru", "windows1251", "utf8"),
  mixed("UTF-8 and UTF-16 LE", "simplified", "utf8", "utf16le"),
  mixed("GBK and UTF-16 LE", "simplified", "gbk", "utf16le"),
  mixed("Shift_JIS and UTF-16 LE", "japanese", "shiftjis", "utf16le"),
  mixed("CP866 and UTF-16 LE", "ru", "cp866", "utf16le"),
  mixed("Windows-1252 and UTF-16 BE", "western", "windows1252", "utf16be"),
];

const LINES = 20;

/** `choose` gives each line's encoding, as 0 or 1. The first line of `joined` has no line end. */
export const LAYOUTS = [
  { name: "1 in 20 lines is the second", choose: (line, odd) => Number(line === odd) },
  { name: "1 in 20 is the first", choose: (line, odd) => Number(line !== odd) },
  { name: "Each line either", choose: (_line, _odd, random) => random(2) },
  { name: "One line each", count: 2, choose: (line, odd) => (line + odd) % 2 },
  { name: "Both in one line", count: 2, choose: (line, odd) => (line + odd) % 2, joined: true },
];

export function mixedFilesFor({ language, encodings }, { count = LINES, choose, joined }, getPages) {
  const random = createRandom();
  const isSaved = (line) => hasNonAscii(line) && encodings.every((encoding) => saveAs(encoding)(line));
  const lines = getPages(language).flat().filter(hasNonAscii);
  return Array.from({ length: FILES_PER_CELL }, () => {
    const [odd, lineEnd] = [random(count), ["\n", "\r\n"][random(2)]];
    const saved = [];
    for (let at = random(lines.length); saved.length < count; at = (at + 1) % lines.length) {
      const text = lines[at] + (joined && saved.length === 0 ? "" : lineEnd);
      if (isSaved(text)) saved.push(saveAs(encodings[choose(saved.length, odd, random)])(text));
    }
    return {
      bytes: Buffer.concat(saved.map(({ bytes }) => bytes)),
      text: saved.map(({ text }) => text).join(""),
    };
  });
}
