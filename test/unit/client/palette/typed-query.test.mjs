import { expect, test } from "vitest";
import { TypedQuery } from "../../../../client/palette/typed-query";

const edited = (text, key) => (key === "\b" ? text.slice(0, -1) : text + key);

/**
 * Simulates an input box whose messages take `lag` milliseconds each way, with a key typed every `pace`.
 * Returns the query and the box's text once every message is delivered.
 */
function simulate({ seed = "", lag, pace = 1, start = () => undefined, held = [], typed }) {
  let now = 0;
  const inFlight = [];
  const post = (deliver) => inFlight.push({ due: now + lag, deliver });
  let box = seed;
  let isSelected = true;
  const change = (text) => {
    if (text !== box) post(() => query.onInputChanged(text));
    box = text;
    isSelected = false;
  };
  const query = new TypedQuery(seed, (text) => post(() => change(text)));
  post(() => query.onInputChanged(seed));
  const steps = [
    ...held.map((key) => () => post(() => query.typeAhead(key))),
    ...[...typed].map(
      (key) => () => (key === "\t" ? post(() => start(query)) : change(edited(isSelected ? "" : box, key))),
    ),
  ];
  for (; steps.length + inFlight.length > 0; now++) {
    if (now % pace === 0) steps.shift()?.();
    while (inFlight[0]?.due <= now) inFlight.shift().deliver();
  }
  return [query.text, box];
}

for (const lag of [0, 1, 2, 5, 20]) {
  test.each(["", "selected words"])(
    `with a lag of ${lag}, held keys come first and replace the seed %j`,
    (seed) => {
      const text = "connection pool";
      for (let cut = 0; cut <= text.length; cut++) {
        const held = [...text.slice(0, cut)];
        expect(simulate({ seed, lag, held, typed: text.slice(cut) }), `${cut} held`).toEqual([text, text]);
      }
    },
  );

  test(`with a lag of ${lag}, a key is not taken for the echo of the same text`, () => {
    for (const text of ["Pool", "ssl", "aaaa", "abab"]) {
      for (let pace = 1; pace <= 50; pace++) {
        for (const seed of ["", "P"]) {
          const result = simulate({ seed, lag, pace, held: [text[0]], typed: text.slice(1) });
          expect(result, `a key every ${pace}, seed "${seed}"`).toEqual([text, text]);
        }
      }
    }
  });

  test(`with a lag of ${lag}, Backspace in a box that is behind takes back the last key`, () => {
    for (let pace = 1; pace <= 50; pace++) {
      expect(simulate({ lag, pace, held: ["p"], typed: "oxx\b\bol" }), `${pace}`).toEqual(["pool", "pool"]);
    }
  });

  test(`with a lag of ${lag}, a held Backspace takes back a held key`, () => {
    expect(simulate({ lag, held: ["p", "x", "Backspace"], typed: "ool" })).toEqual(["pool", "pool"]);
  });

  test(`with a lag of ${lag}, keys that follow a completion are kept`, () => {
    const start = (query) => query.set("connection");
    expect(simulate({ lag, start, typed: "conn\t pool" })).toEqual(["connection pool", "connection pool"]);
  });
}
