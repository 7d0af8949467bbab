import { expect, test } from "vitest";
import { ListLog } from "../../../../../server/backends/embedded/build/list-log";

const LISTS = 7;

function fill(log, count, first) {
  for (let value = 0; value < count; value++) log.add(value % LISTS, first + value);
  return log;
}

function expectGrouped(log, count, first) {
  const { starts, values } = log.group(LISTS);
  expect(values).toHaveLength(count);
  for (let list = 0; list < LISTS; list++) {
    const own = values.subarray(starts[list], starts[list + 1]);
    expect(own.findIndex((value, at) => value !== first + list + at * LISTS)).toBe(-1);
  }
}

test("lists keep their order, also in chunks that an earlier log has used", () => {
  const waiting = fill(new ListLog(), 400_000, 5);
  expectGrouped(fill(new ListLog(), 900_000, 1000), 900_000, 1000);
  const [second, third] = [fill(new ListLog(), 500_000, 77), fill(new ListLog(), 600_000, 88)];
  expectGrouped(second, 500_000, 77);
  expectGrouped(third, 600_000, 88);
  expectGrouped(waiting, 400_000, 5);
});
