// Each scan of the text kernel against its plain twin, for both widths, in the read buffer and through the windows.
import fc from "fast-check";
import { expect, test } from "vitest";
import { CodeUnits, Needle, ProbeList } from "../../../server/kernels/code-units";
import { getTextKernel, MAX_REACH, WINDOW_UNITS } from "../../../server/kernels/text-kernel";
import { decodeUtf8 } from "../../../server/kernels/utf8";
import { foldCharacters } from "../../../server/text/fold";

// 慡 and Ċ have the low bytes of "a" and "\n"; "@" and "`" differ by the bit that marks case.
const ASCII = [..."abAB@`0 \n\r\0"];
const WIDE = [...ASCII, "慡", "Ċ", "é", "한", "😀"];
const strings = (units, maxLength, minLength = 0) =>
  fc.string({ unit: fc.constantFrom(...units), minLength, maxLength, size: "max" });
/** Some texts have their interesting part across the end of the first window. */
const placed = (units) =>
  fc
    .tuple(fc.constantFrom(0, 0, 0, WINDOW_UNITS - 40), strings(units, 80))
    .map(([padding, text]) => ({ text: "-".repeat(padding) + text, padding }));

function inReadBuffer(text) {
  const { readBuffer } = getTextKernel();
  // What an earlier file left behind must not be seen.
  readBuffer.fill("ab\n", text.length, text.length + 99);
  return new CodeUnits(readBuffer.subarray(0, readBuffer.write(text, "latin1")));
}

const FORMS = [
  ["ASCII in place", ASCII, inReadBuffer],
  ["ASCII elsewhere", ASCII, (text) => new CodeUnits(Buffer.from(text))],
  ["UTF-16", WIDE, CodeUnits.fromString],
];
const check = (property) => fc.assert(property, { seed: 1, numRuns: 1500 });
const lowerAscii = (text) => text.replace(/[A-Z]/g, (capital) => capital.toLowerCase());
const offsets = fc.nat(90);

test.each(FORMS)("a needle is found where indexOf finds it: %s", (_, alphabet, load) => {
  check(
    fc.property(
      placed(alphabet),
      strings(WIDE, 3, 1),
      fc.boolean(),
      offsets,
      ({ text, padding }, needle, folds, at) => {
        const plain = folds ? lowerAscii : String;
        for (const from of [0, padding + at])
          expect(load(text).find(new Needle(needle, folds), from)).toBe(
            plain(text).indexOf(plain(needle), from),
          );
      },
    ),
  );
});

test("a needle longer than the kernel's reach is compared to its end", () => {
  const head = "y".repeat(MAX_REACH + 5);
  const units = new CodeUnits(Buffer.from(`${head}a${"-".repeat(WINDOW_UNITS - 20_000)}${head}b`));
  expect(units.find(new Needle(`${head}b`, false), 0)).toBe(units.length - head.length - 1);
  expect(units.find(new Needle(`${head}c`, false), 0)).toBe(-1);
});

test.each(FORMS)("probes succeed where each set has its character: %s", (_, alphabet, load) => {
  const members = fc.subarray(ASCII.map((character) => character.charCodeAt(0)));
  const probes = fc.array(fc.record({ offset: fc.nat(20), members }), { minLength: 1, maxLength: 3 });
  check(
    fc.property(placed(alphabet), probes, offsets, ({ text, padding }, list, at) => {
      const fits = (start) =>
        text.charCodeAt(start) > 0x7f ||
        list.every(({ offset, members }) => members.includes(text.charCodeAt(start + offset)));
      const from = Math.max(0, padding + at - 45);
      let expected = from;
      while (expected < text.length && !fits(expected)) expected++;
      expect(load(text).findProbed(new ProbeList(list), from)).toBe(expected < text.length ? expected : -1);
    }),
  );
});

test.each(FORMS)("line breaks are found and counted as by a regex: %s", (_, alphabet, load) => {
  check(
    fc.property(placed(alphabet), offsets, offsets, ({ text, padding }, first, second) => {
      const [from, to] = [first, second]
        .map((at) => Math.min(text.length, at && padding + at))
        .sort((a, b) => a - b);
      const findAll = (pattern) => Array.from(text.matchAll(pattern), ({ index }) => index);
      const units = load(text);
      expect(units.findBreak(from)).toBe(findAll(/[\r\n]/g).find((at) => at >= from) ?? text.length);
      expect(units.findLastBreak(to)).toBe(findAll(/[\r\n]/g).findLast((at) => at < to) ?? -1);
      expect(units.countLineEnds(from, to)).toBe(
        findAll(/\n|\r(?!\n)/g).filter((at) => at >= from && at < to).length,
      );
    }),
  );
});

test("more texts than there are windows can be scanned in turns", () => {
  const texts = Array.from({ length: 9 }, (_, at) => CodeUnits.fromString(`${"墙".repeat(at)}x`));
  const needle = new Needle("x", false);
  for (const round of [texts, texts.toReversed()])
    expect(round.map((units) => units.find(needle, 0))).toEqual(round.map(({ length }) => length - 1));
});

test("UTF-8 is decoded as Node decodes it", () => {
  const any = fc.oneof(fc.string({ unit: "binary" }), strings(WIDE, 60));
  check(
    fc.property(fc.constantFrom(0, 0, WINDOW_UNITS - 9), any, (padding, rest) => {
      const bytes = Buffer.from("-".repeat(padding) + rest);
      expect(new CodeUnits(decodeUtf8(bytes)).toString() === bytes.toString()).toBe(true);
    }),
  );
});

test("a long text is folded as each of its characters is alone", () => {
  const alphabet = [...WIDE, ..."ß…ﷺＡ體Σ\u0301", "𝐀", "\ud800"];
  const options = fc.record({ hanVariants: fc.boolean(), keepAsciiCase: fc.boolean() });
  check(
    fc.property(placed(alphabet), options, ({ text, padding }, folding) => {
      const plain = Array.from(text.slice(padding), (character) => foldCharacters(character, folding)).join(
        "",
      );
      expect(foldCharacters(text, folding).slice(padding)).toBe(plain);
    }),
  );
});
