import fc from "fast-check";
import { expect, test } from "vitest";
import { FallbackSegmenter } from "../../../../server/text/segmenter/fallback";
import { toFrequencies } from "../../../../server/text/segmenter/segmenter";

const cut = (run, words) => new FallbackSegmenter(toFrequencies(words.map((word) => ({ word })))).cut(run);

test.each([
  ["我们的问题", [], "我们 的 问题"],
  ["我们的问题", ["的問題"], "我们 的问题"],
  ["我们的问题", ["我们的", "我们的问题"], "我们的问题"],
  ["我们的问题", ["问"], "我们 的 问题"],
])("%s with the user words %j is %s", (run, words, expected) => {
  expect(cut(run, words).join(" ")).toBe(expected);
});

test("a long run is cut as its parts are", () => {
  expect(cut("我们的问题".repeat(500), [])).toEqual(Array(500).fill(["我们", "的", "问题"]).flat());
});

test("the words make up the run, and none splits a character", () => {
  const runs = (maxLength) => fc.string({ unit: fc.constantFrom(..."数据库𠮷的"), maxLength, size: "max" });
  const property = fc.property(runs(600), fc.array(runs(3)), (run, userWords) => {
    const words = cut(run, userWords);
    expect(words.join("")).toBe(run);
    expect(words.filter((word) => word === "" || !word.isWellFormed())).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});
