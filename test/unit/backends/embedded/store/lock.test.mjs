import { expect, test } from "vitest";
import { tryLock } from "../../../../../server/backends/embedded/store/lock";
import { tempFolder } from "../../../../support/fixtures.mjs";

test("only one contender at a time gets an index's lock", async () => {
  const home = tempFolder();
  const contenders = await Promise.all(["a", "a", "a", "b"].map((name) => tryLock(home.at(name))));
  const acquired = contenders.filter(Boolean);
  expect(acquired).toHaveLength(2);
  for (const lock of acquired) await lock.release();
  const next = await tryLock(home.at("a"));
  expect(next).toBeDefined();
  await next.release();
});
