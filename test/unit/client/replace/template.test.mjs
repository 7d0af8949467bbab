import { expect, test } from "vitest";
import { expandTemplate } from "../../../../client/replace/template";

test.each([
  ["$2-$1", "$1-a"],
  ["$0|$&", "whole|whole"],
  ["$$1", "$1"],
  ["$10", "a0"],
  ["$3 $x $", "$3 $x $"],
  [String.raw`\n\t\\n\d`, "\n\t\\n\\d"],
])("%s becomes %j", (template, expected) => {
  expect(expandTemplate(template, { text: "whole", groups: ["a", "$1"] })).toBe(expected);
});
