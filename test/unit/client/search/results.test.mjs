import { expect, test } from "vitest";
import { Dismissals } from "../../../../client/search/results";
import { hit, line } from "../hits.mjs";

function dismissLine(hits, lineIndex) {
  const dismissals = new Dismissals();
  const [first] = dismissals.apply(hits);
  dismissals.add(first.uri, first.lines[lineIndex]);
  return dismissals;
}

test("a dismissed line stays away when an edit moves it", () => {
  const dismissals = dismissLine([hit("a", [line(1, "one"), line(2, "two")])], 0);
  const [moved] = dismissals.apply([hit("a", [line(0, "new"), line(5, "one"), line(6, "two")])]);
  expect([moved.lines.map((visible) => visible.line), moved.lineCount]).toEqual([[0, 6], 2]);
});

test("of lines with the same text, only the chosen one goes", () => {
  const hits = [hit("a", [line(1, "same"), line(2, "same")])];
  expect(
    dismissLine(hits, 1)
      .apply(hits)[0]
      .lines.map((visible) => visible.line),
  ).toEqual([1]);
});

test.each([
  [1, 0],
  [9, 1],
])("without its one shown line of %i, %i of a file remains", (lineCount, files) => {
  const hits = [hit("a", [line(1, "one")], { lineCount })];
  expect(dismissLine(hits, 0).apply(hits)).toHaveLength(files);
});
