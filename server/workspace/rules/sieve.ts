/** An escape, a plain bracket, a bracket whose end is hard to tell (so: the rest), or a wildcard. */
const NOT_LITERAL = /\\.?|\[[\w-]+\]|\[.*|[*?]/s;
/** V8 refuses an expression that is too large. */
const MAX_SOURCE_LENGTH = 30_000;

/**
 * An expression that matches "/" + path whenever one of these gitignore lines may match the path. Most paths
 * match no rule, and one test that says so is far cheaper than one for each rule.
 */
export function compileIgnorePrefilter(lines: readonly string[], ignoresCase = false): RegExp {
  const rules = lines.filter((line) => /^[^#]/.test(line));
  const source = rules.map(toRequiredLiteral).join("|");
  return new RegExp(source.length <= MAX_SOURCE_LENGTH ? source : "", ignoresCase ? "i" : "");
}

function toRequiredLiteral(line: string): string {
  const pieces = line.replace(/^!?\/?|\/?[ \r]*$/g, "").split(NOT_LITERAL);
  // A rule starts where a name does, and ends where the path does.
  pieces[0] = `/${pieces[0]}`;
  const longest = pieces.reduce((best, piece, i) => (piece.length >= pieces[best].length ? i : best), 0);
  const escaped = pieces[longest].replace(/[$()*+.?[\\\]^{|}]/g, "\\$&");
  return longest === pieces.length - 1 ? `${escaped}/?$` : escaped;
}
