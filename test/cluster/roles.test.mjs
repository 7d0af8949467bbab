// The roles of docs/cluster-access.md, on each engine's own security plugin: they are enough, and none is spare.
import fs from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { PROJECT_ROOT } from "../support/binary.mjs";
import { startServer, tempFolder } from "../support/fixtures.mjs";
import { startSecuredElasticsearch } from "./engines/secured-elasticsearch.mjs";
import { startSecuredOpenSearch } from "./engines/secured-opensearch.mjs";
import { getCredentials } from "./engines/users.mjs";
import { replayPush } from "./first-release/replay.mjs";
import { startProxy } from "./support/proxy.mjs";
import { NEVER, newTeam } from "./support/team.mjs";

const MANUAL = fs.readFileSync(path.join(PROJECT_ROOT, "docs/cluster-access.md"), "utf8");
const FILES = { "src/pool.ts": "class Pool {}\n// 连接池", "far/b.txt": "connection pool" };

/** Each role once for each of its privileges, without that one. */
function weaken(roles) {
  const lists = ["privileges", "cluster_permissions", "allowed_actions"];
  return Object.entries(roles).flatMap(([role, definition]) => {
    const privileges = [];
    JSON.stringify(definition, (key, value) => (lists.includes(key) && privileges.push(...value), value));
    return privileges.map((privilege, position) => {
      const without = (key, value) =>
        lists.includes(key) ? value.filter((each) => each !== privilege) : value;
      const weakened = JSON.parse(JSON.stringify(definition, without));
      // Elasticsearch takes no entry without a privilege.
      weakened.indices &&= weakened.indices.filter((entry) => entry.privileges.length > 0);
      return { role, privilege, user: `${role}_${position}`, weakened };
    });
  });
}

/** Every kind of request that a push makes. */
async function pushAs(user, team) {
  const options = { credentials: getCredentials(user), retries: 0 };
  await replayPush(team, "lib");
  await team.push({ "lib.txt": "pool" }, { ...options, repo: "lib" });
  await team.push({ "gone.txt": "pool" }, options);
  await team.push({ "gone.txt": "pool" }, { ...options, rebuild: true });
  await team.push(FILES, { ...options, replicas: 0 });
}

async function searchAs(user, team) {
  const backend = team.backend({ credentials: getCredentials(user) });
  await backend.frequencies(["pool"], NEVER);
  await backend.content("xun-cluster:/app/far/b.txt", NEVER);
}

describe.each([
  ["Elasticsearch", startSecuredElasticsearch],
  ["OpenSearch", startSecuredOpenSearch],
])("on %s", (engine, start) => {
  const roles = JSON.parse(new RegExp(`### ${engine}\n.*?\`\`\`json(.*?)\`\`\``, "s").exec(MANUAL)[1]);
  const weaker = weaken(roles);
  let node;
  beforeAll(async () => {
    node = await start({
      ...roles,
      ...Object.fromEntries(weaker.map(({ user, weakened }) => [user, weakened])),
    });
  }, 600_000);
  afterAll(() => node.stop());
  const createTeam = () => newTeam({ url: node.url, credentials: getCredentials("admin"), index: "xun" });

  test("xun_push may migrate, push and rebuild, and xun_search is refused no request", async () => {
    const team = createTeam();
    await pushAs("xun_push", team);
    const statuses = new Set();
    const proxy = await startProxy(
      async (_, forward) => {
        const answer = await forward();
        statuses.add(answer.status);
        return answer;
      },
      undefined,
      node.url,
    );
    const server = await startServer({
      folders: [tempFolder({ "app/src/pool.ts": FILES["src/pool.ts"] }).at("app")],
      settings: { cluster: { ...team.cluster, url: proxy.url } },
      credentials: getCredentials("xun_search"),
    });
    await server.ready();

    const { hits, complete, facets } = await server.search("pool", { facets: true });
    expect(hits.map((hit) => hit.path).sort()).toEqual(["far/b.txt", "lib.txt", "src/pool.ts"]);
    expect({ complete, repos: facets.repo.length }).toEqual({ complete: true, repos: 2 });
    expect(await server.request("xun/count", { query: "pool" })).toMatchObject({ files: 3, complete: true });
    expect((await server.search("conection")).suggestion).toBe("connection");
    expect(await server.request("xun/content", { uri: "xun-cluster:/lib/lib.txt" })).toEqual({
      text: "pool",
    });
    expect([...statuses]).toEqual([200]);
  });

  test("xun_search may not push or read a mapping, and neither may touch another index", async () => {
    const team = createTeam();
    await team.push(FILES);
    const refusal = /403 security_exception/;
    await expect(team.push({}, { credentials: getCredentials("xun_search") })).rejects.toThrow(refusal);
    const other = newTeam({ url: node.url, credentials: getCredentials("admin"), index: "payroll" });
    await other.push(FILES);
    await expect(other.push({}, { credentials: getCredentials("xun_push") })).rejects.toThrow(refusal);
    await expect(searchAs("xun_search", other)).rejects.toThrow(refusal);
    await expect(searchAs("nobody", team)).rejects.toThrow(/401/);
    expect(await team.holding("pool")).toHaveLength(2);
  });

  test("xun_search is told of a closed index, which a security plugin could hide", async () => {
    const team = createTeam();
    await team.push(FILES, { repo: "lib" });
    const [index] = await team.indexes();
    await team.push(FILES);
    await team.send("POST", `/${index}/_close`);
    // The clean-up does not list a closed index. This runs before it.
    onTestFinished(() => team.send("POST", `/${index}/_open`));
    await expect(searchAs("xun_search", team)).rejects.toThrow(/index_closed_exception/);
  });

  test("xun_search is told when nothing has been pushed", async () => {
    await expect(searchAs("xun_search", createTeam())).rejects.toThrow(/has no index "xun"/);
  });

  test.each(weaker)("$role needs $privilege", async ({ role, user }) => {
    const team = createTeam();
    if (role === "xun_search") await team.push(FILES);
    await expect((role === "xun_push" ? pushAs : searchAs)(user, team)).rejects.toThrow(/security_exception/);
  });
});
