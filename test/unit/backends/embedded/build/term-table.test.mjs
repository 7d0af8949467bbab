import { expect, test } from "vitest";
import { READ_AHEAD, TermTable, toDataView } from "../../../../../server/backends/embedded/build/term-table";

test("terms are numbered as a Map would number them, whatever follows them in the text", () => {
  const table = new TermTable();
  const plain = new Map([["", 0]]);
  const differing = [];
  for (let step = 0; step < 200_000; step++) {
    const number = (step * 7919) % 50_021;
    const term = step % 9 === 0 ? "\0".repeat(number % 20) : number.toString(3).repeat(1 + (number % 3));
    if (!plain.has(term)) plain.set(term, plain.size);
    const text = Buffer.from(`x${term}${String(step).repeat(READ_AHEAD)}`);
    if (table.intern(toDataView(text), 1, 1 + term.length) !== plain.get(term)) differing.push(term);
  }
  expect(differing).toEqual([]);
  expect(table.size).toBe(plain.size);
});
