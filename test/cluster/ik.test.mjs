// --analyzer ik, on an Elasticsearch 7 node of its own that has the IK library and a team's dictionary.
import { afterAll, beforeAll, expect, test } from "vitest";
import { makeDocx } from "../support/documents.mjs";
import { tempFolder } from "../support/fixtures.mjs";
import { createFolder } from "../support/scratch.mjs";
import { startNode } from "./engines/nodes.mjs";
import { REPOS } from "./first-release/corpus.mjs";
import { replayPush } from "./first-release/replay.mjs";
import { newTeam } from "./support/team.mjs";

const TEAM_WORD = "鲲泽宝";
// The first two have the same characters and pairs equally often. Only a dictionary sees the word more often in one.
const FILES = {
  "a.txt": "鲲泽宝 鲲泽甲 鲲泽乙 丙泽宝 丁泽宝",
  "b.txt": "鲲泽宝 鲲泽宝 鲲泽宝 丙泽甲 丁泽乙",
  "c.ts": "// 数据库连接池\nconst pool = open();\n// 連接池已滿",
  "d.docx": makeDocx([{ heading: "连接池" }, "postage"]),
  "e.txt": "pool",
};
const QUERIES = [TEAM_WORD, "连接池", "接池", "pool 连接", '"数据库连接池"', "pool", "postage", "数据 -泽"];

let node;
beforeAll(async () => {
  const disk = createFolder({ "team.dic": TEAM_WORD });
  const jvm = ["-Xmx1g", "-XX:+UseSerialGC", `-Dik=${disk.at("team.dic")}`];
  node = await startNode("elasticsearch", { jvm }).finally(() => disk.dispose());
}, 600_000);
afterAll(() => node.stop());

async function listAnalyzers(team) {
  const indexes = Object.values(await team.send("GET", `/${team.index}*/_mapping`));
  return indexes.map(
    ({ mappings: { properties } }) =>
      properties.ik && [properties.ik.analyzer, properties.ik.search_analyzer],
  );
}

async function findHits(team, query) {
  const flags = ["--json", "--no-related", "--timeout", "50", "--index-dir", tempFolder().root];
  return JSON.parse((await team.xun(["search", query, ...flags])).stdout).hits;
}

async function listExactHits(team) {
  const all = [];
  for (const query of QUERIES) {
    const hits = await findHits(team, query);
    all.push(Object.fromEntries(hits.map(({ path, document, lines }) => [path, { document, lines }])));
  }
  return all;
}

test("IK ranks by the team's dictionary, changes no exact hit, and stays until it is turned off", async () => {
  const team = newTeam({ url: node.url });
  const disk = tempFolder(FILES);
  const push = async (...flags) => (await team.xun(["push", disk.root, "--repo", "app", ...flags])).stdout;
  const measureLead = async () => {
    const scores = Object.fromEntries(
      (await findHits(team, TEAM_WORD)).map(({ path, score }) => [path, score]),
    );
    return scores["b.txt"] / scores["a.txt"];
  };
  await push();
  const [hits, lead] = [await listExactHits(team), await measureLead()];
  expect(hits.map((found) => Object.keys(found).length)).toEqual([2, 2, 2, 1, 1, 2, 1, 1]);

  expect(await push("--analyzer", "ik")).toMatch(/^app: 5 files migrated/);
  expect(await listAnalyzers(team)).toEqual([["ik_max_word", "ik_smart"]]);
  expect(await listExactHits(team)).toEqual(hits);
  expect(await measureLead()).toBeGreaterThan(lead * 1.02);

  expect(await push()).toMatch(/^app: 0 files sent/);
  await push("--rebuild");
  expect(await listAnalyzers(team)).toEqual([["ik_max_word", "ik_smart"]]);
  expect(await measureLead()).toBeGreaterThan(lead * 1.02);

  expect(await team.xun(["migrate", "--analyzer", "none"])).toMatchObject({
    status: 0,
    stdout: "app: 5 files migrated.\n",
  });
  expect(await listAnalyzers(team)).toEqual([undefined]);
  expect(await listExactHits(team)).toEqual(hits);
  expect(await measureLead()).toBeCloseTo(lead);
});

test("an index of the first release gets IK as it is migrated, and shares the alias with one that has none", async () => {
  const team = newTeam({ url: node.url });
  await replayPush(team, "App");
  await team.push(FILES, { repo: "plain" });
  const { stdout } = await team.xun(["migrate", "--repo", "app", "--analyzer", "ik"]);
  expect(stdout).toBe(`App: ${Object.keys(REPOS.App).length} files migrated.\n`);
  expect((await listAnalyzers(team)).sort()).toEqual([["ik_max_word", "ik_smart"], undefined]);
  expect(await findHits(team, TEAM_WORD)).toHaveLength(2);
});

test("a cluster without IK says so, and keeps what it has", async () => {
  const team = newTeam();
  await team.push({ "a.txt": "needle" });
  const before = await team.indexes();
  for (const repo of ["app", "new"]) {
    expect(
      await team.xun(["push", tempFolder(FILES).root, "--repo", repo, "--analyzer", "ik"]),
    ).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/has no IK analyser.*Install the analysis-ik plugin/),
    });
  }
  expect(await team.indexes()).toEqual(before);
  expect(await team.holding("needle")).toEqual(["app/a.txt"]);
});
