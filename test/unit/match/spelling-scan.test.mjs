import fc from "fast-check";
import { expect, test } from "vitest";
import { CodeUnits } from "../../../server/kernels/code-units";
import { compileSpellingScan } from "../../../server/match/spelling-scan";
import { View } from "../../../server/match/views";
import { fold } from "../../../server/text/fold";
import { splitMergedInitials } from "../../../server/text/hangul";
import { toSpellingPattern } from "../../../server/text/spelling";

function findSpelling(query, text) {
  const scan = compileSpellingScan(toSpellingPattern(fold(splitMergedInitials(query))), fold(query));
  const found = {};
  return scan(new View(CodeUnits.fromString(text), true))(0, found)
    ? text.slice(found.start, found.end)
    : undefined;
}

// A two-set input method, on conjoining letters: the first key of each vowel and final that takes two.
const toPairs = (text) => Object.fromEntries(text.split(" ").map((pair) => [...pair]));
const FIRST_KEYS = toPairs("ᅪᅩ ᅫᅩ ᅬᅩ ᅯᅮ ᅰᅮ ᅱᅮ ᅴᅳ ᆪᆨ ᆬᆫ ᆭᆫ ᆰᆯ ᆱᆯ ᆲᆯ ᆳᆯ ᆴᆯ ᆵᆯ ᆶᆯ ᆹᆸ");
const AS_FINAL = toPairs("ᄀᆨ ᄁᆩ ᄂᆫ ᄃᆮ ᄅᆯ ᄆᆷ ᄇᆸ ᄉᆺ ᄊᆻ ᄋᆼ ᄌᆽ ᄎᆾ ᄏᆿ ᄐᇀ ᄑᇁ ᄒᇂ");
const JOINED_FINALS = {
  ᆨ: toPairs("ᄉᆪ"),
  ᆫ: toPairs("ᄌᆬ ᄒᆭ"),
  ᆯ: toPairs("ᄀᆰ ᄆᆱ ᄇᆲ ᄉᆳ ᄐᆴ ᄑᆵ ᄒᆶ"),
  ᆸ: toPairs("ᄉᆹ"),
};

/** What the box shows at each key of a syllable that is typed after `before`. */
function listStates(before, syllable) {
  const [initial, ...rest] = syllable.normalize("NFD");
  const [first, vowel, final] = before.normalize("NFD");
  const held = final ? JOINED_FINALS[final]?.[initial] : AS_FINAL[initial];
  const later = rest.flatMap((part, at) =>
    [FIRST_KEYS[part] ?? part, part].map((key) => before + initial + rest.slice(0, at).join("") + key),
  );
  return [held ? first + vowel + held : before + initial, ...later].map((state) => state.normalize());
}

const syllable = fc.integer({ min: 0xac00, max: 0xd7a3 }).map((code) => String.fromCharCode(code));
/** Few of all syllables have no final, and those take the next initial. */
const openSyllable = syllable.map((any) => any.normalize("NFD").slice(0, 2).normalize());

test("every state on the way to two Hangul syllables finds them", () => {
  fc.assert(
    fc.property(fc.oneof(syllable, openSyllable), syllable, (first, second) => {
      const word = first + second;
      for (const state of listStates(first, second).filter((state) => state !== word))
        expect(findSpelling(state, word), state).toBe(word);
    }),
    { numRuns: 300, seed: 1 },
  );
});

test("a query of many optional marks fails at once on a text that nearly has it", () => {
  const word = "ケーイ".repeat(20);
  expect(findSpelling(`${word}ン`, word.repeat(50))).toBeUndefined();
});
