import { expect, test } from "vitest";
import { Dismissals } from "../../../../client/search/dismissals";
import { hit, line } from "../hits.mjs";

/** The numbers of the lines of `after` that stay, once the line at `index` of `before` is dismissed. */
function listKept(before, index, after = before) {
  const dismissals = new Dismissals();
  dismissals.addLines(hit("a", before), [before[index]]);
  return dismissals.apply([hit("a", after)]).flatMap(({ lines }) => lines.map((kept) => kept.line));
}

const same = (...numbers) => numbers.map((number) => line(number, "same"));

test("a dismissed line stays away when an edit moves it", () => {
  const moved = [line(0, "new"), line(5, "one"), line(6, "two")];
  expect(listKept([line(1, "one"), line(2, "two")], 0, moved)).toEqual([0, 6]);
});

test.each([
  ["as they were", same(1, 5, 9), [1, 9]],
  ["all moved", same(5, 9, 13), [5, 13]],
  ["one fewer", same(5, 9), [9]],
  ["moved, and one more", same(0, 2, 6, 10), [0, 2, 10]],
])("of lines with the same text, only the chosen one goes: %s", (_, after, kept) => {
  expect(listKept(same(1, 5, 9), 1, after)).toEqual(kept);
});

test.each([
  [1, 0],
  [9, 1],
])("without its one shown line of %i, %i of a file remains", (lineCount, files) => {
  const found = hit("a", [line(1, "one")], { lineCount });
  const dismissals = new Dismissals();
  dismissals.addLines(found, found.lines);
  expect(dismissals.apply([found])).toHaveLength(files);
});

test("a match that touches a dismissed line is not replaced", () => {
  const match = (first, last, character) => ({
    start: { line: first, character: 0 },
    end: { line: last, character },
  });
  const matches = [match(0, 1, 0), match(1, 2, 3), match(3, 3, 3)];
  const found = hit("a", [line(0, "a"), line(1, "b"), line(2, "c"), line(3, "d")], { matches });
  const dismissals = new Dismissals();
  dismissals.addLines(found, [found.lines[1]]);
  expect(dismissals.apply([found])[0].matches).toEqual([matches[0], matches[2]]);
});
