import fc from "fast-check";
import { expect, test } from "vitest";
import {
  findLineEnd,
  findLineStart,
  forEachLine,
  LineCounter,
  skipLineBreak,
} from "../../../server/documents/lines";
import { toDocument } from "../match/spans.mjs";

const texts = fc.string({ unit: fc.constantFrom("a", "墙", "\n", "\r", "\r\n", "\u2028"), maxLength: 20 });
const splitLines = (text) => {
  const starts = [0, ...Array.from(text.matchAll(/\r\n?|\n/g), (found) => found.index + found[0].length)];
  return text.split(/\r\n?|\n/).map((line, at) => ({ line, start: starts[at] }));
};

test("lines are those of a plain split", () => {
  const property = fc.property(texts, fc.array(fc.nat(45), { minLength: 1 }), (text, numbers) => {
    const lines = splitLines(text);
    const { units } = toDocument(text);
    const counter = new LineCounter(units);
    for (const offset of numbers.map((number) => Math.min(number, text.length)).sort((a, b) => a - b)) {
      const holder = lines.findLastIndex((each) => each.start <= offset);
      const { line, start } = lines[holder];
      expect([findLineStart(units, offset), findLineEnd(units, offset)]).toEqual([
        start,
        start + line.length,
      ]);
      expect(skipLineBreak(units, start + line.length)).toBe(lines[holder + 1]?.start ?? text.length + 1);
      expect(counter.positionAt(offset)).toEqual({ line: holder, character: offset - start });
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
