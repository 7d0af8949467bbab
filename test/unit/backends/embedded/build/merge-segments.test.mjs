import { expect, test } from "vitest";
import { mergeSegments } from "../../../../../server/backends/embedded/build/merge-segments";
import { SegmentBuilder } from "../../../../../server/backends/embedded/build/segment-builder";
import { Document } from "../../../../../server/documents/document";

function addText(builder, text) {
  const document = new Document({ path: "a.c", encoding: "utf8", content: text });
  builder.addDocument({ path: "a.c", size: text.length, modified: 0, stamp: 0 }, document);
}

function build(texts) {
  const builder = new SegmentBuilder();
  for (const text of texts) addText(builder, text);
  return builder.finish();
}

const toInput = (texts, deleted = []) => ({
  id: "a",
  source: { kind: "memory", bytes: build(texts) },
  deleted,
});

test("a merge gives the segment that its live documents would", () => {
  const [first, second, third] = [
    "int get_user(void) { __x; }",
    `${"long_".repeat(300)} user 连接池`,
    "get_user é 连",
  ];
  const merged = mergeSegments([toInput([first, "gone_away 墙", second], [1]), toInput([third])]);
  expect(merged).toEqual(build([first, second, third]));
});

test("builders that overlap on one thread keep apart", () => {
  const expected = [build(["one_two"]), build(["three 四"])];
  const builders = [new SegmentBuilder(), new SegmentBuilder()];
  addText(builders[0], "one_two");
  addText(builders[1], "three 四");
  expect(builders.map((builder) => builder.finish())).toEqual(expected);
});
