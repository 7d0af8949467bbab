// Formats values for a terminal: untrusted text with its control characters escaped, counts and sizes.
/**
 * Characters that control a terminal or reorder a line: controls other than tab, line separators and bidi controls.
 * Also lone surrogates.
 */
const UNPRINTABLE = /[^\P{Cc}\t]|[\u2028\u2029\u202a-\u202e\u2066-\u2069]|\p{Cs}/gu;

/** Escapes the unprintable characters in text from a file, a name or an argument. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => {
    const code = character.charCodeAt(0);
    // A lone surrogate of this range stands for a byte of a file name that is not UTF-8.
    const byte = code >= 0xdc80 && code <= 0xdcff ? code & 0xff : code;
    return byte <= 0xff ? `\\x${byte.toString(16).padStart(2, "0")}` : unicodeEscape(character);
  });
}

/** Like `printable`, but keeps line breaks. For messages. */
export function printableLines(text: string): string {
  return text.split("\n").map(printable).join("\n");
}

/** JSON.stringify escapes C0 controls only. The result parses to the same value. */
export function printableJson(value: unknown): string {
  return JSON.stringify(value).replace(UNPRINTABLE, unicodeEscape);
}

function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

export function formatCount(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function formatBytes(bytes: number): string {
  if (bytes < 1e3) return `${bytes} B`;
  if (bytes < 1e6) return `${(bytes / 1e3).toFixed(1)} kB`;
  return bytes < 1e9 ? `${(bytes / 1e6).toFixed(1)} MB` : `${(bytes / 1e9).toFixed(2)} GB`;
}
