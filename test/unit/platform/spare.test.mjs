import { setImmediate as nextTurn } from "node:timers/promises";
import v8 from "node:v8";
import vm from "node:vm";
import { expect, test } from "vitest";
import { Spare } from "../../../server/platform/spare";

v8.setFlagsFromString("--expose-gc");
const collectGarbage = vm.runInNewContext("gc");

test("what was put is taken once", () => {
  const spare = new Spare();
  const memory = new ArrayBuffer(1 << 24);
  spare.put(memory);
  expect(spare.take()).toBe(memory);
  expect(spare.take()).toBeUndefined();
});

test("only small memory outlives a garbage collection", async () => {
  const [small, large] = [new Spare(), new Spare()];
  small.put(new ArrayBuffer(1 << 20));
  large.put(new ArrayBuffer(1 << 24));
  await nextTurn();
  collectGarbage();
  expect([small.take()?.byteLength, large.take()?.byteLength]).toEqual([1 << 20, undefined]);
});
