import { expect, test } from "vitest";
import { compilePrefilter } from "../../../server/match/prefilter";
import { parseQuery } from "../../../server/query/parse";
import { createRandom } from "../../faults/support/random.mjs";

const compile = (query, mode = "query") => compilePrefilter(parseQuery(query, mode).root);

test("lets a file through exactly when it contains the text, in any case", () => {
  const random = createRandom(1);
  const randomText = (maxLength) => random.some(maxLength, () => random.pick([..."aaAbB;"])).join("");
  const outcomes = new Set();
  for (let round = 0; round < 3000; round++) {
    const [text, file] = [`a;${randomText(3)}ab`, randomText(400)];
    const isPresent = file.toLowerCase().includes(text.toLowerCase());
    expect(compile(text, "literal")(Buffer.from(file)), `${text} in ${file}`).toBe(isPresent);
    outcomes.add(isPresent);
  }
  expect(outcomes.size).toBe(2);
});

test("a phrase may have any white space between its words", () => {
  const prefilter = compile('"if (!ptr)"');
  expect(["IF\r\n\t(!ptr)", "if (ptr)!"].map((file) => prefilter(Buffer.from(file)))).toEqual([true, false]);
});

test.for(["a->next OR b->prev", "word -b->prev", "ａ->next", "identifier"])(
  "there is no prefilter for %s",
  (query) => {
    expect(compile(query)).toBeUndefined();
  },
);
