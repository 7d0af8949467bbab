import { expect, test } from "vitest";
import { compilePrefilter } from "../../../server/match/prefilter";
import { parseQuery } from "../../../server/query/parse";
import { randomOf } from "../../faults/support/random.mjs";

const sieveOf = (query, mode = "query") => compilePrefilter(parseQuery(query, mode).root);

test("lets a file through exactly when it holds the text, in any case", () => {
  const random = randomOf(1);
  const textOf = (most) => random.some(most, () => random.pick([..."aaAbB;"])).join("");
  const verdicts = new Set();
  for (let round = 0; round < 3000; round++) {
    const [text, file] = [`a;${textOf(3)}ab`, textOf(400)];
    const holds = file.toLowerCase().includes(text.toLowerCase());
    expect(sieveOf(text, "literal")(Buffer.from(file)), `${text} in ${file}`).toBe(holds);
    verdicts.add(holds);
  }
  expect(verdicts.size).toBe(2);
});

test("a phrase may have any white space between its words", () => {
  const sieve = sieveOf('"if (!ptr)"');
  expect(["IF\r\n\t(!ptr)", "if (ptr)!"].map((file) => sieve(Buffer.from(file)))).toEqual([true, false]);
});

test.for(["a->next OR b->prev", "word -b->prev", "ａ->next", "identifier"])("has no say in %s", (query) => {
  expect(sieveOf(query)).toBeUndefined();
});
