import fc from "fast-check";
import { expect, test } from "vitest";
import { excerptChanges } from "../../../../server/backends/embedded/build/indexed-forms";
import { getConventions } from "../../../../server/documents/reading/conventions";
import { buildReading, toAlphabet } from "../../../../server/documents/reading/reading";
import { CodeUnits } from "../../../../server/kernels/code-units";
import { WINDOW_UNITS } from "../../../../server/kernels/text-kernel";
import { foldedForms } from "../../../../server/text/fold";
import { isIgnorable } from "../../../../server/text/ignorables";
import { CJK, toBigrams, tokenize } from "../../../../server/text/tokens";

const read = (text, language, format) =>
  buildReading(CodeUnits.fromString(text), getConventions(language, format));

const PIECES = String.raw`a b _ ( 配 置 か 𠮷 ， \u4f59 \u0041 \" \\ &lt; &#x4e2d; %E4%BD%99 % & \ // #`
  .split(" ")
  .concat(" ", "\n", "\r\n", "\u200b", "\u3099", "\u{e0100}", "\u1100", "\u1161");
const texts = fc.string({ unit: fc.constantFrom(...PIECES), maxLength: 30, size: "max" });
const languages = fc.constantFrom("plaintext", "json", "java", "properties");

test("the kernel stops at every ignorable character", () => {
  const ignorables = [];
  for (let codePoint = 0; codePoint <= 0x10ffff; codePoint++)
    if (isIgnorable(codePoint)) ignorables.push(String.fromCodePoint(codePoint));
  expect(ignorables.length).toBeGreaterThan(4000);
  expect(read(`a${ignorables.join("")}b`, "plaintext").units.toString()).toBe("ab");
});

test("a text reads the same wherever it lies in the kernel's windows", () => {
  const property = fc.property(texts, languages, fc.nat(60), (text, language, back) => {
    const padding = `${"-".repeat(WINDOW_UNITS - back)}\n\n`;
    const far = read(padding + text, language)?.units.slice(padding.length, padding.length + text.length);
    expect(far).toBe(read(text, language)?.units.toString());
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("a text and the excerpts of its reading have all terms of the reading, and no others", () => {
  const listTerms = (text) =>
    foldedForms(text)
      .flatMap(tokenize)
      .flatMap((token) =>
        token.class === CJK ? [...token.text, ...toBigrams([...token.text])] : [token.text],
      );
  const property = fc.property(texts, languages, (text, language) => {
    const reading = read(text, language);
    fc.pre(reading !== undefined);
    const [whole, excerpts] = [reading.units.toString(), excerptChanges(reading)];
    const indexed = new Set([...listTerms(text), ...listTerms(excerpts)]);
    expect(listTerms(whole).filter((term) => !indexed.has(term))).toEqual([]);
    const forms = foldedForms(whole);
    expect(listTerms(excerpts).filter((term) => !forms.some((form) => form.includes(term)))).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

test("a reading is passed over only for a piece of it that is also in the text as written", () => {
  const property = fc.property(
    texts,
    languages,
    fc.nat(),
    fc.integer({ min: 1, max: 4 }),
    (text, language, at, length) => {
      const reading = read(text, language);
      fc.pre(reading !== undefined);
      const characters = Array.from(foldedForms(reading.units.toString())[0]);
      const piece = characters.slice(at % characters.length, (at % characters.length) + length).join("");
      fc.pre(piece !== "" && !reading.mayHide(toAlphabet(piece)));
      expect(foldedForms(text).some((form) => form.includes(piece))).toBe(true);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test.each([
  ["a PDF's lines and hyphens", "pdf", "配\n置 con-\nfig X-\nRay 配\n\n置", "配置 config X-\nRay 配\n\n置"],
  ["no cells of a workbook", "xlsx", "配\n置", undefined],
  ["the lines of a gzipped text", "gzip", "配\n置", "配置"],
])("a reading joins %s", (_, format, text, expected) => {
  expect(read(text, "plaintext", format)?.units.toString()).toBe(expected);
});
