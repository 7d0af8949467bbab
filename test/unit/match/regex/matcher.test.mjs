import fc from "fast-check";
import { expect, test } from "vitest";
import { compileMatcher } from "../../../../server/match/regex/matcher.ts";

const UNTIMED = {
  scan: (expression, text, from) => Object.assign(expression, { lastIndex: from }).exec(text),
};

test("a matcher finds what the plain expression finds, from any offset", () => {
  const start = fc.constantFrom(
    "[ab]+",
    "[ab]{2}",
    "[ab]{2,}",
    "[ab]{1,2}",
    "[ab]*",
    "[^,]+?",
    "([a]+)",
    "([ab]*?)",
    "([a]+)?",
    "([a]+|b)",
    "[\\]a]+",
  );
  const part = fc.constantFrom(",", "a", "b", "[ab]", "|", "$", "(?<=b)", "(?<!aa)", "(a)\\1");
  const text = fc.string({ unit: fc.constantFrom(..."abA,]\n"), maxLength: 10 });
  const property = fc.property(
    start,
    fc.array(part, { maxLength: 3 }),
    text,
    fc.constantFrom("", "(?!b)"),
    (first, rest, subject, ending) => {
      const source = first + rest.join("");
      const plain = new RegExp(`(?:${source})${ending}`, "gimu");
      const matcher = compileMatcher({ source, flags: "imu", ending }, UNTIMED);
      for (let from = 0; from <= subject.length + 1; from++) {
        plain.lastIndex = from;
        const [actual, expected] = [matcher(subject, from), plain.exec(subject)];
        expect([actual?.index, ...(actual ?? [])]).toEqual([expected?.index, ...(expected ?? [])]);
      }
    },
  );
  fc.assert(property, { seed: 6, numRuns: 2000 });
});

test.each(["[^\\r\\n]*needle", "([a-z]+)="])("/%s/ gets through a line of a million characters", (source) => {
  expect(compileMatcher({ source, flags: "mu" }, UNTIMED)("x".repeat(1_000_000), 0)).toBeNull();
});
