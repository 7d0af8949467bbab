import { expect, test } from "vitest";
import { ChoiceCounts } from "../../../../client/search/choices";

const MINUTE = 60_000;
const DAY = 24 * 60 * MINUTE;

/** Like the editor's storage, it keeps JSON. */
function createMemento() {
  const stored = new Map();
  return {
    get: (key, fallback) => JSON.parse(stored.get(key) ?? JSON.stringify(fallback)),
    update: (key, value) => stored.set(key, JSON.stringify(value)),
  };
}

test("choices of one file add up, however its URI is spelled, but only once a minute", () => {
  const choices = new ChoiceCounts(createMemento());
  choices.add("file:///c++/a", 0);
  choices.add("file:///c++/a", MINUTE - 1);
  choices.add("file:///c%2B%2B/a", MINUTE);
  expect(choices.list(MINUTE).map(({ count }) => count)).toEqual([expect.closeTo(2)]);
});

test("a count halves in two weeks, is then forgotten, and does not grow when the clock goes back", () => {
  const choices = new ChoiceCounts(createMemento());
  choices.add("file:///a", DAY);
  const listCounts = (days) => choices.list(days * DAY).map(({ count }) => count);
  expect([0, 15, 30].map(listCounts)).toEqual([[1], [0.5], []]);
  choices.add("file:///a", 15 * DAY);
  expect(listCounts(15)).toEqual([1.5]);
});

test("a full list keeps the favourite and the newest, and drops the faintest", () => {
  const choices = new ChoiceCounts(createMemento());
  for (const time of [0, MINUTE]) choices.add("file:///favourite", time);
  for (let index = 0; index < 300; index++) choices.add(`file:///${index}`, DAY + index);
  const newest = Array.from({ length: 199 }, (_, index) => `file:///${101 + index}`);
  const kept = choices.list(2 * DAY).map(({ uri }) => uri);
  expect(kept.sort()).toEqual([...newest, "file:///favourite"]);
});

test("counts outlast the window, until they are cleared", () => {
  const memento = createMemento();
  new ChoiceCounts(memento).add("file:///a", 0);
  expect(new ChoiceCounts(memento).list(0)).toEqual([{ uri: "file:///a", count: 1 }]);
  new ChoiceCounts(memento).clear();
  expect(new ChoiceCounts(memento).list(0)).toEqual([]);
});
