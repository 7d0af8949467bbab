/** A matching line whose first three characters match. */
export function line(number, text, more = {}) {
  return { line: number, ranges: [[0, 3]], preview: { text, ranges: [[0, 3]] }, ...more };
}

export function hit(path, lines, more = {}) {
  return { uri: `file:///w/${path}`, path, kind: "exact", lines, lineCount: lines.length, ...more };
}
