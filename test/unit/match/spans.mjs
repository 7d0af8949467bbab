// Documents and matches made by hand, for the tests of what consumes them.
import { Document } from "../../../server/documents/document";
import { NO_MATCH } from "../../../server/match/finder";

export const toDocument = (text, path = "a.md") => new Document({ path, encoding: "utf8", content: text });

/** `spans` must be sorted by start. */
export function toMatches(spans) {
  const walk = () => {
    let at = 0;
    const cursor = {
      advance: () => Object.assign(cursor, spans[at++] ?? { start: NO_MATCH, end: NO_MATCH }),
    };
    return cursor.advance();
  };
  return { terms: [...new Set(spans.map(({ term }) => term))], walk };
}

export function listRanges(matches) {
  const ranges = [];
  for (const cursor = matches.walk(); cursor.start !== NO_MATCH; cursor.advance())
    ranges.push([cursor.start, cursor.end]);
  return ranges;
}
