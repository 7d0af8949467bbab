/** What a terminal would obey, or what would reorder a line: controls but tab, line separators, bidi controls. */
const UNPRINTABLE = /[^\P{Cc}\t]|[\u2028\u2029\u202a-\u202e\u2066-\u2069]|\p{Cs}/gu;

/** Text from a file, a name or an argument, with those characters spelt out. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => {
    const code = character.charCodeAt(0);
    // A lone surrogate of this range stands for a byte of a file name that is not UTF-8.
    const byte = code >= 0xdc80 && code <= 0xdcff ? code & 0xff : code;
    return byte <= 0xff ? `\\x${byte.toString(16).padStart(2, "0")}` : unicodeEscape(character);
  });
}

/** For a message, whose own line ends stay. */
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
