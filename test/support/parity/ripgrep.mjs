// ripgrep's answers to Xun's SearchParams.
import { run } from "../cli.mjs";

/** The flags that the two commands share. */
export function toSharedFlags({ caseSensitive, wholeWord, include = [] }) {
  return [
    caseSensitive ? "-s" : "-i",
    ...(wholeWord ? ["-w"] : []),
    ...include.flatMap((glob) => ["-g", glob]),
  ];
}

/** Anywhere but between two word characters. */
const WORD_EDGE = String.raw`(?:(?<!\w)|(?!\w))`;

function toQueryFlags(params) {
  const { query, mode, wholeWord } = params;
  if (mode !== "regex") return [...toSharedFlags(params), "-F", "-e", query];
  if (!wholeWord && !hasWordBoundary(query)) return [...toSharedFlags(params), "-e", query];
  // The default engine of ripgrep 13 gets -w and \b wrong beside an anchor or a letter beyond ASCII. Its PCRE2 does not,
  // but takes a POSIX class for a Unicode one, and lets a class match the CR of a line's end.
  const pattern = query.replaceAll("[:alpha:]", "A-Za-z");
  const edge = wholeWord ? WORD_EDGE : "";
  return [
    ...toSharedFlags({ ...params, wholeWord: false }),
    "--pcre2",
    "-e",
    `${edge}(?:${pattern})${edge}(?<![\\r\\n])`,
  ];
}

export const hasWordBoundary = (pattern) => /\\b/i.test(pattern);

/** The lines that ripgrep prints when run in `root`. */
export async function runRipgrep(root, params, ...flags) {
  const args = ["--no-config", "--no-ignore", "--crlf", ...flags, ...toQueryFlags(params)];
  const { status, stdout, stderr } = await run("rg", args, { cwd: root });
  if (status !== 0 && status !== 1) throw new Error(`rg ended with ${status} on ${params.query}: ${stderr}`);
  return stdout.split(/\r?\n/).slice(0, -1);
}

/** A map from each path to its matching lines, as `{ line, ranges }` in the protocol's units. */
export async function findWithRipgrep(root, params) {
  const found = new Map();
  for (const { type, data } of (await runRipgrep(root, params, "--json")).map((row) => JSON.parse(row))) {
    if (type === "begin") found.set(data.path.text, []);
    if (type === "match")
      found.get(data.path.text).push({ line: data.line_number - 1, ranges: toRanges(data) });
  }
  return found;
}

/** From ripgrep's bytes to UTF-16 columns. */
function toRanges({ lines, submatches }) {
  const bytes = Buffer.from(lines.text);
  let offset = 0;
  let column = 0;
  const advance = (to) => {
    column += bytes.toString("utf8", offset, to).length;
    offset = to;
    return column;
  };
  return submatches.map(({ start, end }) => [advance(start), advance(end)]);
}
