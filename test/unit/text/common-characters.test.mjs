// ASCII and common Han take shortcuts past Unicode's classes, and must come out as the classes would have it.
import fc from "fast-check";
import { expect, test } from "vitest";
import { splitIdentifier } from "../../../server/text/identifiers";
import { charClass, CJK, SPACE, SYMBOL, WORD } from "../../../server/text/tokens";

const listRange = (first, last) =>
  Array.from({ length: last - first + 1 }, (_, at) => String.fromCharCode(first + at));
const ASCII = listRange(0, 0x7f);
const HAN = listRange(0x4e00, 0x9fff);

test("each has the class of its Unicode properties", () => {
  const classes = [
    [SPACE, /\s/],
    [CJK, /(?=\p{Lo})\p{sc=Han}/u],
    [WORD, /[\p{L}\p{M}\p{N}_]/u],
    [SYMBOL, /./su],
  ];
  const isWrong = (character) =>
    charClass(character.charCodeAt(0)) !== classes.find(([, pattern]) => pattern.test(character))[0];
  expect([...ASCII, ...HAN].filter(isWrong)).toEqual([]);
});

test("an identifier has the same parts when a rare character follows it", () => {
  const unit = fc.oneof(fc.constantFrom(..."aZB9_一鿿"), fc.constantFrom(...ASCII));
  fc.assert(
    fc.property(fc.string({ unit }), (name) => {
      expect(splitIdentifier(`${name} é`)).toEqual([...splitIdentifier(name), "é"]);
    }),
    { numRuns: 1000 },
  );
});
