// What an agent is told: the server's instructions, and each tool's description and arguments. Every word here takes
// up the agent's context in each of its turns.
import { LIMITS } from "../../shared/limits";
import type { ConfinedFolders } from "./folders";
import { z } from "./libraries";

export const DEFAULTS = { limit: 10, maxLines: 3, context: 1 };
/** A file may have many overloads or members, and a signature many lines. */
export const DEFINITION_DEFAULTS = { maxLines: 20, context: 2 };
const MAX_CONTEXT = 20;
const MAX_PATH_LENGTH = 4096;

export function writeInstructions({ roots, base }: ConfinedFolders): string {
  return `Xun is ranked full-text search of ${roots.join(", ")}. Its index is always current, so use it in place of \
grep: "search" for where something is used or explained, "definitions" for where a name is defined, "count" for how \
often, "similar" for files like a given one. It also reads Chinese, Japanese and Korean, legacy encodings, PDF and \
Office files, and notebooks. It leaves out ignored files, as by .gitignore, and follows no link out of a folder. \
Paths in answers are ${base === undefined ? "absolute" : `relative to ${base}`}. An answer has at most \
${LIMITS.agentAnswerBytes} bytes, and names the offset of its next page if it has one.`;
}

const QUERY_SYNTAX = `Terms that must all occur in a file, also inside words, ignoring case. Pasted code is text. \
Also: "a phrase", a OR b, -without, prefix*, typo~, regex:a.+b, pinyin:shujuku, same:line (all terms on one line), \
def:Name, in:code, in:comment, in:string, heading:install, and the filters path:src/**, name:util, ext:md, \
lang:python, is:test, is:doc, modified:<7d, which - negates.`;

const wholeNumber = (min: number): z.ZodInt => z.int().min(min);
const queryText = z.string().min(1).max(LIMITS.queryLength);
const pathText = z.string().max(MAX_PATH_LENGTH).optional();

const matching = {
  query: queryText.describe(QUERY_SYNTAX),
  mode: z
    .enum(["query", "literal", "regex"])
    .optional()
    .describe("literal takes the query as written, regex as in ripgrep. Default: query."),
  caseSensitive: z.boolean().optional(),
  wholeWord: z.boolean().optional(),
};

const scope = {
  path: pathText.describe("Only this folder or file."),
  include: z
    .array(z.string())
    .optional()
    .describe('Only files that match a glob, such as "*.ts" or "src/**".'),
  exclude: z.array(z.string()).optional().describe("No files that match a glob."),
};

const describeMaxLines = (lines: number): z.ZodOptional<z.ZodInt> =>
  wholeNumber(0).optional().describe(`Best lines of each file; 0 lists paths only. Default: ${lines}.`);
const describeContext = (lines: number): z.ZodOptional<z.ZodInt> =>
  wholeNumber(0).max(MAX_CONTEXT).optional().describe(`Lines before and after each. Default: ${lines}.`);

const paging = {
  limit: wholeNumber(1).optional().describe(`Files on a page. Default: ${DEFAULTS.limit}.`),
  offset: wholeNumber(0).optional().describe("For the next page, as the last answer gave it."),
  maxLines: describeMaxLines(DEFAULTS.maxLines),
  context: describeContext(DEFAULTS.context),
};

const annotations = {
  readOnlyHint: true,
  destructiveHint: false,
  idempotentHint: true,
  openWorldHint: false,
};

// Unknown arguments are refused: a misnamed filter that was dropped would give a wrong answer without a word.
export const TOOLS = {
  search: {
    title: "Search files",
    description: `Ranked full-text search. Gives the best files first, each with its best lines ("42:"), their context \
("41-"), and after § the definitions or headings around them; indentation is left out. A question in plain words \
works too. To list all the matching lines of one file, give it as path.`,
    inputSchema: z.strictObject({
      ...matching,
      ...scope,
      related: z
        .boolean()
        .optional()
        .describe("Add files that match loosely, after the exact ones. Default: only if none is exact."),
      ...paging,
    }),
    annotations,
  },
  definitions: {
    title: "Find definitions",
    description:
      "Finds where a class, function, method, type or constant is defined, and passes over its uses and imports.",
    inputSchema: z.strictObject({
      name: queryText.describe(
        "A whole name, such as Cart. Also Cart.add, get*, and Cart.* for its members.",
      ),
      caseSensitive: matching.caseSensitive,
      ...scope,
      ...paging,
      maxLines: describeMaxLines(DEFINITION_DEFAULTS.maxLines),
      context: describeContext(DEFINITION_DEFAULTS.context),
    }),
    annotations,
  },
  count: {
    title: "Count matches",
    description: "Counts the matches, lines and files of a query exactly, where search may only estimate.",
    inputSchema: z.strictObject({
      ...matching,
      query: queryText.describe("As for search."),
      ...scope,
    }),
    annotations,
  },
  similar: {
    title: "Find similar files",
    description:
      "Finds the files that share the most telling words with a file or a text. Give one of the two.",
    inputSchema: z.strictObject({
      path: pathText.describe("The file to compare with."),
      text: z.string().optional().describe("The text to compare with."),
      ...paging,
    }),
    annotations,
  },
};

export type ToolName = keyof typeof TOOLS;
export type Arguments<Name extends ToolName> = z.infer<(typeof TOOLS)[Name]["inputSchema"]>;
