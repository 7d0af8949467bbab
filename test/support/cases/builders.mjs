/** Lines that hold none of the words that the cases search for. */
export const PADDING = "lorem ipsum dolor sit amet\n".repeat(200);

/** Rows of `[name, text, query, ...ranges]` as cases: the query finds just that text, at just those ranges. */
export function locating(rows) {
  return rows.map(([name, text, query, ...ranges]) => ({
    name,
    files: { "a.txt": text, "other.txt": "zzz" },
    steps: [{ query, exact: ["a.txt"], ranges: { "a.txt": ranges } }],
  }));
}

/** Each of `paths` with the same content. */
export function alike(paths, content) {
  return Object.fromEntries(paths.map((path) => [path, content]));
}
