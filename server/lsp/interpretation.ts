// Translates how a query was read, as query/describe.ts words it. The user's texts are set aside first, so that what
// is left can be cut into clauses.
import type { Catalogue } from "./catalogue";

const REGEX_START = "regex /";
/** Operators and brackets are query syntax, and stay. */
const BETWEEN_CLAUSES = /( AND | OR |NOT |[()]|, )/;

/** `typed` holds the query. */
export function translateInterpretation(english: string, catalogue: Catalogue, typed: string): string {
  const { masked, texts } = maskTexts(english, typed);
  const parts = masked.split(BETWEEN_CLAUSES).map((part, at) => {
    if (at % 2 === 1 || part === "") return part === ", " ? "，" : part;
    return catalogue.translate(part, "clause");
  });
  if (parts.includes(undefined)) return english;
  return parts.join("").replace(/"(\d+)"/g, (_, index: string) => texts[Number(index)]);
}

/** Replaces each quoted text and each regular expression with its number in `texts`, in quotes. */
function maskTexts(english: string, typed: string): { masked: string; texts: string[] } {
  const next = new RegExp(String.raw`"(?:[^"\\]|\\.)*"|(?<=${REGEX_START})`, "g");
  const texts: string[] = [];
  let masked = "";
  let end = 0;
  for (let match; (match = next.exec(english)); next.lastIndex = end + 1) {
    const start = match.index;
    masked += `${english.slice(end, start)}"${texts.length}"`;
    end = english.endsWith(REGEX_START, start)
      ? findRegexEnd(english, start, typed)
      : start + match[0].length;
    texts.push(english.slice(start, end));
  }
  return { masked: masked + english.slice(end), texts };
}

/** Slashes in a regular expression are not escaped, so it runs to the last one up to which the user typed it. */
function findRegexEnd(english: string, start: number, typed: string): number {
  const closing = /\/(?=$|[ ),])/g;
  closing.lastIndex = start;
  let end = closing.exec(english)?.index ?? english.length;
  for (let match; (match = closing.exec(english)) && typed.includes(english.slice(start, match.index));)
    end = match.index;
  return end;
}
