// The text rules of Replace: what a match becomes, and whether it is safe to replace without confirmation.

import type { HitLine, Match, Preview, Range, Subject } from "../../shared/search";
import type { ReplaceForm } from "../search/search";
import { escapeLike } from "./escaping";
import { preserveCase } from "./preserve-case";

export interface Rewriter {
  /** As a reader will see it. */
  getNewText(match: Match): string;
  /** As the file must have it. Undefined if it cannot be written in the form of the match, which is then left. */
  getWrittenText(match: Match): string | undefined;
  isSpelledAsQuery(match: Match): boolean;
}

export function createRewriter({ kind, text: query }: Subject, form: ReplaceForm): Rewriter {
  // What a pattern matches is not spelled in the query.
  const spelling = kind === "text" || kind === "phrase" ? compileSpelling(query, kind) : undefined;
  // Someone who typed the escapes also types those of the new text.
  const hasTypedEscapes = ({ text, readsAs }: Match): boolean =>
    readsAs !== undefined && spelling?.test(text) === true;
  const getNewText = (match: Match): string => {
    const text = kind === "regex" ? expandTemplate(form.replacement, match) : form.replacement;
    return form.preserveCase
      ? preserveCase(text, { ...match, text: match.readsAs ?? match.text }, query)
      : text;
  };
  return {
    getNewText,
    getWrittenText: (match) =>
      hasTypedEscapes(match) ? getNewText(match) : escapeLike(getNewText(match), match),
    isSpelledAsQuery: ({ text, readsAs = text }) =>
      !spelling || spelling.test(text) || spelling.test(readsAs),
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
  const place = ({ start, end }: Match): Range => [
    start.character - previewStart,
    end.line > line ? Infinity : end.character - previewStart,
  ];
  const shown = preview.decoded
    ? matches.filter(({ end }) => end.line > line || end.character > previewStart)
    : matches;
  for (const [index, match] of shown.entries()) {
    // The columns of a decoded preview are not the line's.
    const [start, end] = preview.decoded ? (preview.ranges.at(index) ?? [0, -1]) : place(match);
    if (rewriter.getWrittenText(match) === undefined) continue;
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
