import fc from "fast-check";
import { expect, test } from "vitest";
import { Inverter, OCCURRENCE, PROMINENT } from "../../../server/kernels/inverter";
import { charClass, isAscii } from "../../../server/text/tokens";
import { invertPlainly } from "./plain-inverter.mjs";

// One for all cases, so that each also meets what the last left in memory.
const inverter = new Inverter(charClass);

const toHex = (dictionaries) =>
  Object.entries(dictionaries).map(([name, sections]) => [
    name,
    sections.map((bytes) => bytes.toString("hex")),
  ]);

function expectSameAsTwin(documents) {
  inverter.reset();
  const lengths = documents.map(({ text, prominentText }, docId) => {
    const length = inverter.scan(docId % 2 === 0 && isAscii(text) ? Buffer.from(text) : text, OCCURRENCE);
    inverter.scan(prominentText, PROMINENT);
    inverter.finishDocument(docId);
    return length;
  });
  const plain = invertPlainly(documents);
  expect(lengths).toEqual(plain.lengths);
  expect(toHex(inverter.encode())).toEqual(toHex(plain.dictionaries));
}

const toDocuments = (texts) => texts.map((text) => ({ text, prominentText: "" }));

const ASCII = [..."aZ__9 \n\t\0(;@[`{/:\x08\x0e\x1f\x7f", "get", "Name", "HTTP", "a_b", " x "];
const ANY = [...ASCII, ..."→é文件か검𠮷😀𐐨\u3000\u0085", "\ud800"];

const textFrom = (pieces) =>
  fc
    .array(fc.tuple(fc.constantFrom(...pieces), fc.constantFrom(1, 1, 1, 1, 1, 2, 5, 12, 16, 130)), {
      maxLength: 60,
      size: "max",
    })
    .map((runs) => runs.map(([piece, times]) => piece.repeat(times)).join(""));

test("documents give the same lengths and dictionaries as in the plain twin", () => {
  const document = fc
    .tuple(fc.oneof(textFrom(ASCII), textFrom(ANY)), fc.nat(300), fc.nat(60))
    .map(([text, start, length]) => ({ text, prominentText: text.slice(start, start + length) }));
  fc.assert(fc.property(fc.array(document, { maxLength: 8 }), expectSameAsTwin), { seed: 1, numRuns: 300 });
});

test("tokens and characters may cross the edge of a block, a batch or a piece of text", () => {
  const placed = fc.tuple(
    fc.constantFrom(64, 4096, 32_768),
    fc.nat(40),
    fc.oneof(textFrom(ASCII), textFrom(ANY)),
  );
  const toText = ([edge, before, text]) => " ".repeat(edge - before) + text;
  fc.assert(
    fc.property(fc.array(placed, { maxLength: 3 }), (all) => expectSameAsTwin(toDocuments(all.map(toText)))),
    { seed: 1, numRuns: 200 },
  );
});

test.each(["aB", "_", "a_", "+", "0,", "é", "文件", "𠮷", "😀"])("a long run of %j", (piece) => {
  const run = piece.repeat(40_000);
  expectSameAsTwin(toDocuments([run, `x${run} ${run}y`]));
});

test("a vocabulary that fills every tier of atom ids, with gaps of every size in its lists", () => {
  const name = (number) => ((number * 7919) % 40_009).toString(36);
  const han = (number) => String.fromCodePoint(0x4e00 + (number % 5003));
  const texts = Array.from({ length: 6000 }, (_, docId) =>
    Array.from({ length: 6 }, (_, at) => {
      const number = 6 * docId + at;
      return `${name(number)}_${name(number % 17_000)}_${name(number % 100)} ${name(number + 9)} ${han(number)}${han(docId)}`;
    }).join(" "),
  );
  expectSameAsTwin(toDocuments(texts));
});

test("it says so when its memory cannot grow", () => {
  expect(() => new Inverter(charClass).internTerm(Buffer.alloc(0), 0, 2 ** 32 - 1)).toThrow("out of memory");
});
