import type { Match } from "../../shared/search";

const ESCAPES: Partial<Record<string, string>> = { $$: "$", "\\\\": "\\", "\\n": "\n", "\\t": "\t" };

/** Fills in a regular expression's replacement: $1 to $99, $0 or $& for the whole match, $$, \n, \t and \\. */
export function expandTemplate(template: string, { text, groups = [] }: Match): string {
  const captures = [text, ...groups];
  return template.replace(/\$(?:[$&]|\d\d?)|\\[\\nt]/g, (token) => {
    if (token === "$&") return text;
    const number = Number(token.slice(1));
    if (Number.isNaN(number)) return ESCAPES[token] ?? token;
    if (number < captures.length) return captures[number];
    // As in JavaScript, "$10" with a single group is that group and a zero.
    const digit = Number(token[1]);
    return token.length === 3 && digit < captures.length ? captures[digit] + token[2] : token;
  });
}

/**
 * Whether a match is the query but for letter case and the kind of line end. A search also folds Han variants, width
 * and accents, which can be other words: in Japanese, 机 is a desk and 機 a machine.
 */
export function differsOnlyInCase(text: string, query: string): boolean {
  const pattern = query
    .replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&")
    .replace(/\r\n?|\n/g, String.raw`(?:\r\n?|\n)`);
  return new RegExp(`^${pattern}$`, "iu").test(text);
}
