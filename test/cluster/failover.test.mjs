// Two real nodes, each with a copy of every shard. The one that is not the cluster's manager is killed.
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { loadCandidate } from "../../server/backends/backend";
import { manyFiles } from "../support/scratch.mjs";
import { startNode } from "./engines/nodes.mjs";
import { drain, newTeam, select } from "./support/team.mjs";

const ENGINE = process.env.XUN_TEST_ENGINE;
const FILES = manyFiles(1500, (i) => `needle number${i}`);
const MINUTES = 60_000;

let manager;
beforeAll(async () => (manager = await startNode(ENGINE)), 5 * MINUTES);
afterAll(() => manager?.stop());

/** A team on two nodes whose empty index has both copies started. */
async function teamOnTwoNodes() {
  const doomed = await startNode(ENGINE, { seed: manager.transport });
  onTestFinished(doomed.stop);
  const team = newTeam({ url: `${doomed.url},${manager.url}` });
  await team.push({}, { shards: 2, replicas: 1 });
  await team.send("GET", `/_cluster/health/${team.index}?wait_for_status=green&timeout=20s`);
  return { team, doomed };
}

const needleIn = (team) => select(team.backend(), { indexQuery: { kind: "text", text: "needle" } });
const loadTexts = async (files) =>
  Object.fromEntries(
    await Promise.all(files.map(async (file) => [file.path, (await loadCandidate(file)).text])),
  );

test("a node that dies during a push loses no file", { timeout: 5 * MINUTES }, async () => {
  const { team, doomed } = await teamOnTwoNodes();
  let pushing = true;
  const pushed = team.push(FILES, { requestBytes: 5000 }).finally(() => (pushing = false));
  const stored = async () =>
    (await team.send("GET", `/${team.index}/_stats/indexing`))._all.primaries.indexing.index_total;
  while (pushing && (await stored()) < 100) await sleep(20);
  await doomed.stop();
  expect(pushing).toBe(true);

  expect(await pushed).toMatchObject({ sent: 1500, refused: new Map() });
  expect(await loadTexts(await drain(await needleIn(team)))).toEqual(FILES);
});

test(
  "a node that dies during searches loses no hit, unless it had the only copy",
  { timeout: 5 * MINUTES },
  async () => {
    const { team, doomed } = await teamOnTwoNodes();
    const unreplicated = newTeam({ url: manager.url });
    await team.push(FILES);
    await unreplicated.push(FILES, { shards: 4, replicas: 0 });
    const underWay = await needleIn(team);
    const first = await underWay.next(50);

    const stopped = doomed.stop();
    const later = await Promise.all([needleIn(team), needleIn(team)]);
    expect(await loadTexts([...first, ...(await drain(underWay))])).toEqual(FILES);
    for (const candidates of later) expect(await loadTexts(await drain(candidates))).toEqual(FILES);
    expect([underWay, ...later].map(({ complete }) => complete)).toEqual([true, true, true]);

    await stopped;
    const partial = await needleIn(unreplicated);
    expect(partial).toMatchObject({
      complete: false,
      notices: [expect.stringMatching(/only \d of 4 shards/)],
    });
    expect((await drain(partial)).length).toBeGreaterThan(0);
    await expect(unreplicated.push(FILES, { retries: 0 })).rejects.toThrow(/shards/);
  },
);
