import fc from "fast-check";
import { expect, test } from "vitest";
import { forEachLine, LineIndex } from "../../../server/documents/lines";

const texts = fc.string({ unit: fc.constantFrom("a", "墙", "\n", "\r", "\r\n", "\u2028"), maxLength: 20 });
const splitLines = (text) => {
  const starts = [0, ...Array.from(text.matchAll(/\r\n?|\n/g), (found) => found.index + found[0].length)];
  return text.split(/\r\n?|\n/).map((line, at) => ({ line, start: starts[at] }));
};

test("lines are those of a plain split, in whatever order they are asked for", () => {
  const property = fc.property(texts, fc.array(fc.nat(45), { minLength: 1 }), (text, numbers) => {
    const lines = splitLines(text);
    const index = new LineIndex(text);
    for (const number of numbers) {
      const { line, start } = lines[number % 7] ?? { line: "", start: text.length };
      expect([index.lineStart(number % 7), index.lineEnd(number % 7)]).toEqual([start, start + line.length]);
      const offset = Math.min(number, text.length);
      const holder = lines.findLastIndex((each) => each.start <= offset);
      expect(index.positionAt(offset)).toEqual({ line: holder, character: offset - lines[holder].start });
    }
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("every line is visited, but for an empty last one", () => {
  const property = fc.property(texts, (text) => {
    const visited = [];
    forEachLine(text, (line, start) => visited.push({ line, start }));
    expect(visited).toEqual(splitLines(text).filter(({ start }) => start < text.length));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
