import fc from "fast-check";
import { expect, test } from "vitest";
import { DeferredWords } from "../../../../server/text/segmenter/deferred-words";

test("each word is taken once, by the first text that contains it", () => {
  const texts = (minLength, maxLength) =>
    fc.string({ unit: fc.constantFrom(..."数据𠮷"), minLength, maxLength });
  const property = fc.property(fc.uniqueArray(texts(2, 4)), fc.array(texts(0, 10)), (words, inputs) => {
    const deferred = new DeferredWords(words.join("").length);
    for (const word of words) deferred.add(word);
    let left = words;
    for (const text of inputs) {
      expect(deferred.takeOccurring(text).sort()).toEqual(left.filter((word) => text.includes(word)).sort());
      left = left.filter((word) => !text.includes(word));
    }
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
