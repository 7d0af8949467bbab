// The text rules of Replace: what a match becomes, and whether it is safe to replace without confirmation.

import type { HitLine, Match, Preview, Range, Subject } from "../../shared/search";
import type { ReplaceForm } from "../search/search";
import { preserveCase } from "./preserve-case";

export interface Rewriter {
  getNewText(match: Match): string;
  isSpelledAsQuery(match: Match): boolean;
}

export function createRewriter({ kind, text: query }: Subject, form: ReplaceForm): Rewriter {
  // What a pattern matches is not spelled in the query.
  const spelling = kind === "text" || kind === "phrase" ? compileSpelling(query, kind) : undefined;
  return {
    getNewText(match) {
      const text = kind === "regex" ? expandTemplate(form.replacement, match) : form.replacement;
      return form.preserveCase ? preserveCase(text, match, query) : text;
    },
    isSpelledAsQuery: ({ text }) => spelling?.test(text) ?? true,
  };
}

/** A line's preview with the new text after each match, as in "old→new". A range covers both. */
export function previewReplacement(
  { line, preview, previewStart = 0, matches = [] }: HitLine,
  rewriter: Rewriter,
): Preview {
  const ranges: Range[] = [];
  let text = "";
  let copied = 0;
  for (const match of matches) {
    const start = match.start.character - previewStart;
    const end = match.end.line > line ? Infinity : match.end.character - previewStart;
    if (end < 0 || start > preview.text.length) continue;
    text += preview.text.slice(copied, Math.max(0, start));
    const change = `${preview.text.slice(Math.max(0, start), end)}→${rewriter.getNewText(match)}`;
    ranges.push([text.length, (text += change.replace(/\r\n?|\n/g, "⏎")).length]);
    copied = end;
  }
  return ranges.length > 0 ? { ...preview, text: text + preview.text.slice(copied), ranges } : preview;
}

const ESCAPES: Partial<Record<string, string>> = { $$: "$", "\\\\": "\\", "\\n": "\n", "\\t": "\t" };

/** Expands a regex replacement: $1 to $99, $0 or $& for the whole match, $$, \n, \t and \\. */
function expandTemplate(template: string, { text, groups = [] }: Match): string {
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
 * Matches the query apart from letter case and line endings. A search also folds Han variants, width and accents, and
 * so can match a different word: in Japanese, 机 is a desk and 機 a machine.
 */
function compileSpelling(query: string, kind: "text" | "phrase"): RegExp {
  const escaped = query.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
  const pattern =
    kind === "phrase"
      ? escaped.replace(/\s+/g, String.raw`\s+`)
      : escaped.replace(/\r\n?|\n/g, String.raw`(?:\r\n?|\n)`);
  return new RegExp(`^${pattern}$`, "iu");
}
