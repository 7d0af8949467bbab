// What the heading parsers of all formats share. headings.ts picks the parser for a language.

export interface Heading {
  /** From 1, the outermost. */
  level: number;
  /** On one line, with single spaces. */
  title: string;
  /** The title's offsets in the text. */
  start: number;
  end: number;
  /** Where the heading's markup starts. Its section runs to the next heading's. */
  sectionStart: number;
}

/** Creates a heading whose title is `source`, found at `offset`, without its surrounding white space. */
export function createHeading(level: number, source: string, offset: number, sectionStart: number): Heading {
  const title = source.trim();
  const start = offset + source.length - source.trimStart().length;
  return { level, title: title.replace(/\s+/g, " "), start, end: start + title.length, sectionStart };
}

/** Reads a line such as "## Title ##", whose first `markerEnd` characters are indentation and `level` markers. */
export function parseMarkedHeading(
  level: number,
  line: string,
  markerEnd: number,
  lineStart: number,
): Heading {
  const rest = line.slice(markerEnd).trimEnd();
  let end = rest.length;
  while (rest[end - 1] === line[markerEnd - 1]) end--;
  // Markers close a title only after a space: "C#" keeps its sign.
  const isClosed = rest[end - 1] === " " || rest[end - 1] === "\t";
  return createHeading(level, isClosed ? rest.slice(0, end) : rest, lineStart + markerEnd, lineStart);
}

/** Whether `line` is one character repeated. A regex with a back-reference would overflow on a long line. */
export function isRule(line: string): boolean {
  for (let at = 1; at < line.length; at++) if (line[at] !== line[0]) return false;
  return line !== "";
}
