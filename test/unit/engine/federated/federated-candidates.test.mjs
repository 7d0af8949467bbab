import fc from "fast-check";
import { expect, test } from "vitest";
import { FederatedCandidates } from "../../../../server/engine/federated/federated-candidates";
import { createComparator } from "../../../../server/query/order";

const order = createComparator("relevance");
const createFiles = (repo, scores) => scores.map((score, i) => ({ repo, path: `${i}`, score })).sort(order);
const attempt = (call) =>
  call().then(
    (result) => ({ result }),
    ({ message }) => ({ notice: message }),
  );

/** Gives at most `maxBatch` files at a time, as a backend may. */
function createCandidates(files, maxBatch) {
  const left = [...files];
  return {
    count: files.length,
    complete: true,
    notices: [],
    next: async (count) => left.splice(0, Math.min(count, maxBatch)),
  };
}

async function drain(candidates, batch) {
  const all = [];
  for (let more; (more = await candidates.next(batch)).length > 0;) all.push(...more);
  return all;
}

test("two ordered streams become one, whatever the batches", async () => {
  const [scores, size] = [fc.array(fc.nat(5), { maxLength: 20 }), fc.integer({ min: 1, max: 6 })];
  const property = fc.asyncProperty(scores, scores, size, size, async (here, there, maxBatch, batch) => {
    const [local, remote] = [createFiles("local", here), createFiles("remote", there)];
    const merged = new FederatedCandidates(
      createCandidates(local, Infinity),
      createCandidates(remote, maxBatch),
      "relevance",
      attempt,
    );
    expect(await drain(merged, batch)).toEqual([...local, ...remote].sort(order));
  });
  await fc.assert(property, { seed: 7 });
});

test("when the cluster fails midway, the local files still all come, and the result says so", async () => {
  const remote = createCandidates(createFiles("remote", [9, 8]), 1);
  const merged = new FederatedCandidates(
    createCandidates(createFiles("local", [5, 4]), 1),
    remote,
    "relevance",
    attempt,
  );
  expect(await merged.next(1)).toMatchObject([{ score: 9 }]);
  expect(merged.complete).toBe(true);
  remote.next = () => Promise.reject(new Error("gone"));
  expect(await drain(merged, 1)).toMatchObject([{ score: 5 }, { score: 4 }]);
  expect([merged.complete, merged.notices]).toEqual([false, ["gone"]]);
});
