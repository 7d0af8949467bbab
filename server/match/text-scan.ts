import type { Scan } from "./file-text";

function escapeRegex(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}

function compilePatternScan(source: string): Scan {
  const pattern = new RegExp(source, "g");
  return (form, emit) => {
    pattern.lastIndex = 0;
    for (let match; (match = pattern.exec(form)) && emit(match.index, pattern.lastIndex););
  };
}

/** Matches a literal text. A line break in it matches both LF and CRLF. */
export function compileTextScan(text: string): Scan {
  if (text.includes("\n")) return compilePatternScan(text.split(/\r?\n/).map(escapeRegex).join("\\r?\\n"));
  return (form, emit) => {
    if (text === "") return;
    for (let at = form.indexOf(text); at >= 0 && emit(at, at + text.length);)
      at = form.indexOf(text, at + text.length);
  };
}

/** Matches the words in order, separated by any white space. */
export function compilePhraseScan(words: string[]): Scan {
  return words.length === 1
    ? compileTextScan(words[0])
    : compilePatternScan(words.map(escapeRegex).join("[\\s\\u0085]+"));
}
