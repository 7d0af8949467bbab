// The text rules of Replace: what a match becomes, and whether it is safe to replace without confirmation.

import type { Match } from "../../shared/search";

const ESCAPES: Partial<Record<string, string>> = { $$: "$", "\\\\": "\\", "\\n": "\n", "\\t": "\t" };

/** Expands a regex replacement: $1 to $99, $0 or $& for the whole match, $$, \n, \t and \\. */
export function expandTemplate(template: string, { text, groups = [] }: Match): string {
  const captures = [text, ...groups];
  return template.replace(/\$(?:[$&]|\d\d?)|\\[\\nt]/g, (token) => {
    if (token === "$&") return text;
    const number = Number(token.slice(1));
    if (Number.isNaN(number)) return ESCAPES[token] ?? token;
    if (number < captures.length) return captures[number];
    // As in JavaScript, "$10" with only one group means group 1 followed by "0".
    const digit = Number(token[1]);
    return token.length === 3 && digit < captures.length ? captures[digit] + token[2] : token;
  });
}

/**
 * Whether `text` equals `query` apart from letter case and line endings. A search also folds Han variants, width
 * and accents, and so can match a different word: in Japanese, 机 is a desk and 機 a machine.
 */
export function differsOnlyInCase(text: string, query: string): boolean {
  const pattern = query
    .replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&")
    .replace(/\r\n?|\n/g, String.raw`(?:\r\n?|\n)`);
  return new RegExp(`^${pattern}$`, "iu").test(text);
}
