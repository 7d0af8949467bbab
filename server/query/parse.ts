import { LIMITS } from "../../shared/limits";
import type { SearchMode } from "../../shared/search";
import { InputError } from "../platform/errors";
import { splitQuery } from "./parser/pieces";
import { tokenOf, type Token } from "./parser/tokens";
import { treeOf } from "./parser/tree";
import { regexTermOf } from "./regex/translate";
import type { Query, TermBody } from "./syntax";

/** Reads a query; whatever is not clearly syntax is text. Ages count back from `now`. Throws InputError. */
export function parseQuery(text: string, mode: SearchMode, now = Date.now()): Query {
  if (text.length > LIMITS.queryLength) {
    throw new InputError(
      `The query is too long: ${text.length} characters; the limit is ${LIMITS.queryLength}.`,
    );
  }
  if (text === "") return {};
  if (mode === "query") return parseSyntax(text, now);
  const body: TermBody = mode === "regex" ? regexTermOf(text) : { kind: "text", text };
  return { root: { ...body, boost: 1, inHeading: false, at: [0, text.length] } };
}

function parseSyntax(text: string, now: number): Query {
  const query: Query = {};
  const tokens: Token[] = [];
  for (const piece of splitQuery(text)) {
    const token = tokenOf(piece, text, now);
    if (token.kind === "setting") Object.assign(query, token.setting);
    else tokens.push(token);
  }
  const root = treeOf(tokens);
  return root ? { root, ...query } : query;
}
