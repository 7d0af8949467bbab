import * as v from "valibot";
import type { TextEdit } from "../../../shared/edits";
import { LIMITS } from "../../../shared/limits";
import type { Requests } from "../../../shared/protocol";
import { type Position, SORT_ORDERS } from "../../../shared/search";
import {
  fields,
  flag,
  integer,
  listOf,
  nonNegative,
  oneOf,
  optionalFields,
  text,
  texts,
  uri,
} from "./schemas";

export const query = v.pipe(
  text,
  v.maxLength(LIMITS.queryLength, `is too long: the limit is ${LIMITS.queryLength} characters`),
);

/** The rule for each paging field, for the command line to check its flags by. */
export const PAGE_SCHEMAS = {
  offset: v.optional(integer(0)),
  limit: v.optional(integer(0, LIMITS.pageFiles)),
  maxLines: v.optional(integer(0, LIMITS.linesPerFile)),
  context: v.optional(integer(0, LIMITS.contextLines)),
  contextBefore: v.optional(integer(0, LIMITS.contextLines)),
  contextAfter: v.optional(integer(0, LIMITS.contextLines)),
  wholeLines: v.optional(flag),
};

const workingSet = optionalFields({
  active: uri,
  open: listOf(uri, LIMITS.workingSetFiles),
  chosen: listOf(fields({ uri, count: nonNegative }), LIMITS.workingSetFiles),
});

const search = fields({
  query,
  alternatives: v.optional(listOf(query, LIMITS.queryTerms)),
  ...PAGE_SCHEMAS,
  mode: v.optional(oneOf(["query", "literal", "regex"])),
  caseSensitive: v.optional(flag),
  wholeWord: v.optional(flag),
  related: v.optional(flag),
  loose: v.optional(flag),
  include: v.optional(texts),
  exclude: v.optional(texts),
  includeNames: v.optional(texts),
  excludeNames: v.optional(texts),
  firstLines: v.optional(integer(1)),
  within: v.optional(uri),
  files: v.optional(listOf(uri, LIMITS.pageFiles)),
  ignored: v.optional(flag),
  filters: v.optional(v.array(query, "must be a list of strings")),
  sort: v.optional(oneOf(SORT_ORDERS)),
  facets: v.optional(flag),
  explain: v.optional(flag),
  matches: v.optional(flag),
  lineMatches: v.optional(flag),
  workingSet: v.optional(workingSet),
});

const position = fields({ line: integer(0), character: integer(0) });
const textEdit = fields({ start: position, end: position, text, bytes: v.optional(text) });

/** A schema takes seconds over a million edits, so it only runs to name what is wrong with them. */
const textEdits = v.lazy((value) =>
  Array.isArray(value) && value.every(isTextEdit)
    ? v.custom<TextEdit[]>(() => true)
    : v.array(textEdit, "must be a list"),
);

function isTextEdit(value: unknown): boolean {
  const edit = (value ?? {}) as Partial<Record<keyof TextEdit, unknown>>;
  const hasBytesOrNone = edit.bytes === undefined || typeof edit.bytes === "string";
  return isPosition(edit.start) && isPosition(edit.end) && typeof edit.text === "string" && hasBytesOrNone;
}

function isPosition(value: unknown): boolean {
  const { line = -1, character = -1 } = (value ?? {}) as Partial<Position>;
  return Number.isSafeInteger(line) && line >= 0 && Number.isSafeInteger(character) && character >= 0;
}

const fileEdit = fields({
  uri,
  encoding: text,
  checksum: text,
  edits: textEdits,
  verbatim: v.optional(flag),
});
const none = fields({});

export const PARAMS_SCHEMAS: { [M in keyof Requests]: v.GenericSchema<unknown, Requests[M]["params"]> } = {
  "xun/search": search,
  "xun/count": search,
  "xun/similar": v.pipe(
    fields({ ...PAGE_SCHEMAS, uri: v.optional(uri), text: v.optional(text) }),
    v.check((params) => params.uri !== undefined || params.text !== undefined, "must have a uri or a text"),
  ),
  "xun/complete": fields({ query, limit: v.optional(integer(0, LIMITS.termExpansion)) }),
  "xun/content": fields({ uri }),
  "xun/locations": fields({ uri }),
  "xun/edit": fields({ files: listOf(fileEdit, LIMITS.pageFiles) }),
  "xun/status": none,
  "xun/skipped": none,
  "xun/doubtful": none,
  "xun/why": fields({ uri }),
  "xun/reindex": none,
  "xun/optimize": none,
  "xun/clear": none,
  "xun/credentials": optionalFields({ username: text, password: text, apiKey: text }),
};
