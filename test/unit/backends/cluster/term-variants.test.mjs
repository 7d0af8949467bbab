import { expect, test } from "vitest";
import {
  expandVariants,
  FIRST_VERSION_VARIANTS,
} from "../../../../server/backends/cluster/query/term-variants";
import { foldCharacters, FULL_FOLDING } from "../../../../server/text/fold";
import { charClass } from "../../../../server/text/tokens";

test("whatever the first release stored for a character is a variant of today's, in the same kind of token", () => {
  const characters = Array.from({ length: 0x32400 }, (_, codePoint) => String.fromCodePoint(codePoint));
  const text = characters.filter((character) => /[^\p{C}\p{sc=Hangul}]/u.test(character)).join("\n");
  const [today, released] = [false, true].map((keepLookAlikes) =>
    foldCharacters(text, { ...FULL_FOLDING, keepLookAlikes }).split("\n"),
  );
  const classify = (folded) => Array.from(folded, (each) => charClass(each.codePointAt(0))).join();
  const isFound = (stored, folded) =>
    expandVariants(folded, FIRST_VERSION_VARIANTS, Infinity).texts.includes(stored) &&
    classify(stored) === classify(folded);
  const missed = released.filter((stored, at) => stored !== today[at] && !isFound(stored, today[at]));
  expect(released).not.toEqual(today);
  expect(missed).toEqual([]);
});

test("a text with too many variants is cut short", () => {
  const expand = (limit) => expandVariants("елее", FIRST_VERSION_VARIANTS, limit);
  expect(expand(8).isWhole).toBe(true);
  expect(expand(7)).toEqual({ texts: ["еле", "елё", "ёле", "ёлё"], isWhole: false });
});
