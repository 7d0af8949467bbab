import { expect, test } from "vitest";
import { CutCache } from "../../../../server/text/segmenter/cut-cache";

test("a batch of any size stays whole, and what is no longer asked for is dropped", () => {
  const cache = new CutCache();
  for (const batch of "甲乙丙") {
    const runs = ["常用", ...Array.from({ length: 50_000 }, (_, at) => `${batch}${at}`)];
    const missing = cache.startBatch([...runs, ...runs]);
    expect(missing).toHaveLength(batch === "甲" ? 50_001 : 50_000);
    for (const run of missing) cache.add([run]);
    expect(runs.filter((run) => !cache.get(run))).toEqual([]);
  }
  expect(cache.get("甲0")).toBeUndefined();
});
